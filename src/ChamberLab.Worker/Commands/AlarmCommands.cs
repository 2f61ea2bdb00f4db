using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Alarms;

namespace ChamberLab.Worker.Commands;

internal static class AlarmCommands
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("alarms", "Lists the alarms that are active, or that cleared and nobody has acknowledged.", "alarms --all --data demo-data")
        {
            Act(terminal, AlarmActionKind.Acknowledge, new("ack", "Acknowledges alarms, which stops their escalation.", "alarms ack 3f9a01c2 --comment \"On my way\" --data data")),
            Act(terminal, AlarmActionKind.Shelve, new("shelve", "Mutes alarms and their repeats for a time. They are still recorded.", "alarms shelve 3f9a01c2 --hours 4 --comment \"Probe away\" --data data")),
            Act(terminal, AlarmActionKind.Unshelve, new("unshelve", "Ends a shelf early.", "alarms unshelve 3f9a01c2 --comment \"Probe is back\" --data data")),
            AlarmTestCommand.Create(terminal),
        };
        var all = command.Flag("--all", "Every alarm on record.");
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var (handling, now) = (records.Alarms.Handling(everything: true), terminal.Clock.GetUtcNow());
            var alarms = records.Alarms.All().Select(alarm => new
            {
                alarm.Id,
                alarm.Key.Kind,
                State = handling.StateOf(alarm, now),
                alarm.Key.Chamber,
                alarm.Key.Subject,
                alarm.Message,
                alarm.Since,
                alarm.Raised,
                alarm.Cleared,
                alarm.Ending,
                ShelvedUntil = alarm.Cleared is null ? handling.ShelvedUntil(alarm, now) : null,
                Actions = handling.Of(alarm).Select(action => new { action.Action, action.Person, action.Comment, action.Time, action.Until }).ToList(),
            }).Where(alarm => given.GetValue(all) || alarm.State != AlarmState.Normal).ToList();
            if (given.GetValue(json))
            {
                terminal.Json(new { Alarms = alarms });
                return;
            }

            var zone = records.Chambers.LabZone();
            terminal.Table(["Id", "Raised", "Cleared", "State", "Alarm"], alarms.Select(alarm => new[]
            {
                alarm.Id[..8], Figures.Clock(alarm.Raised, zone), alarm.Cleared is { } cleared ? Figures.Clock(cleared, zone) : null,
                alarm.ShelvedUntil is { } until ? $"shelved until {Figures.Clock(until, zone)}" : alarm.State == AlarmState.ReturnedUnacknowledged ? "returned, unacknowledged" : alarm.State.Name(),
                alarm.Message + string.Concat(alarm.Actions.Select(action => $" [{action.Person}: {action.Comment}]")),
            }));
        });
        return command;
    }

    private static LabCommand Act(Terminal terminal, AlarmActionKind action, LabCommand command)
    {
        var ids = command.Argument<string[]>("ID", "One or more, as the list of alarms shows them.");
        ids.Arity = System.CommandLine.ArgumentArity.OneOrMore;
        var comment = command.Text("--comment", "TEXT", "What you found or will do. It stays on record.", required: true);
        var person = command.Person();
        var hours = action == AlarmActionKind.Shelve ? command.Number("--hours", "H", $"For how long: at most {AlarmBook.LongestShelfHours}.", required: true) : null;
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            foreach (var alarm in given.GetRequiredValue(ids).Select(records.Alarms.Named).ToList())
            {
                records.Alarms.Act(alarm, action, given.GetRequiredValue(person), given.GetRequiredValue(comment), hours is null ? null : given.GetValue(hours));
                terminal.Line($"{action}d {alarm.ShortId()}: {alarm.Message}");
            }
        });
        return command;
    }
}
