using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

internal static class AlarmCommands
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("alarms", "Lists the active alarms.", "alarms --all --data demo-data");
        var all = command.Flag("--all", "Cleared ones too.");
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var alarms = given.GetValue(all) ? records.Alarms.All() : records.Alarms.Active();
            var zone = records.Chambers.All() is [var first, ..] ? first.Zone : TimeZoneInfo.Utc;
            if (given.GetValue(json))
            {
                terminal.Json(new { Alarms = alarms.Select(alarm => new { alarm.Id, alarm.Key.Kind, alarm.Key.Chamber, alarm.Key.Subject, alarm.Message, alarm.Since, alarm.Raised, alarm.Cleared }) });
            }
            else
            {
                terminal.Table(
                    ["Raised", "Cleared", "Alarm"],
                    alarms.Select(alarm => new[] { Figures.Clock(alarm.Raised, zone), alarm.Cleared is { } cleared ? Figures.Clock(cleared, zone) : "active", alarm.Message }));
            }
        });
        return command;
    }
}
