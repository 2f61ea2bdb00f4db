using ChamberLab.Lims.Runs;

namespace ChamberLab.Worker.Commands;

internal static class RunEndCommands
{
    public static LabCommand Close(Terminal terminal) => Create(
        terminal,
        new("close", "Ends a run now, and has the service report it with what it has.", "run close 1 --reason \"The 12 h tube broke\" --data data"),
        (runs, id, reason) => $"Closed {runs.Close(id, reason)}. The service issues its report.");

    public static LabCommand Abort(Terminal terminal) => Create(
        terminal,
        new("abort", "Ends a run without a report. Its records stay.", "run abort 1 --reason \"Wrong specimen\" --data data"),
        (runs, id, reason) => $"Aborted {runs.Abort(id, reason)}.");

    private static LabCommand Create(Terminal terminal, LabCommand command, Func<RunBook, long, string, string> end)
    {
        var id = command.Argument<long>("RUN", "The run's number.");
        var reason = command.Text("--reason", "TEXT", "Why. It stays on record.", required: true);
        new DataOptions(command, terminal).SetAction((given, records) => terminal.Line(end(records.Runs, given.GetValue(id), given.GetRequiredValue(reason))));
        return command;
    }
}
