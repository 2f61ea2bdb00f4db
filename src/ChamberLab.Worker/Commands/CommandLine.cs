using System.CommandLine;
using System.CommandLine.Help;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Worker.Commands;

/// <summary>Exit code 0 is done, 1 a failed check, 2 bad input.</summary>
internal static class CommandLine
{
    public static RootCommand Root(Terminal terminal) => new("ChamberLab runs small-chamber emission tests, from the sensors to the report.")
    {
        ServeCommand.Create(terminal),
        DemoCommand.Create(terminal),
        ProbeCommand.Create(terminal),
        RunsCommand.Create(terminal),
        new LabCommand("run", "Starts, shows, closes or aborts a run.", "run show 1 --data data")
        {
            RunStartCommand.Create(terminal), RunShowCommand.Create(terminal), RunEndCommands.Close(terminal), RunEndCommands.Abort(terminal),
        },
        SampleCommands.Create(terminal),
        ResultCommand.Create(terminal),
        CalibrateCommand.Create(terminal),
        ReplicatesCommand.Create(terminal),
        InboxCommands.Create(terminal),
        AlarmCommands.Create(terminal),
        ReadingsCommand.Create(terminal),
        MethodsCommand.Create(terminal),
        ConditionsCommand.Create(terminal),
        PeaksCommand.Create(terminal),
        CompoundsCommand.Create(terminal),
        FitCommand.Create(terminal),
        ModelsCommand.Create(terminal),
        PredictCommand.Create(terminal),
        LibraryCommands.Create(terminal),
        EstimateCommands.Create(terminal),
        VocContentCommands.Content(terminal),
        VocContentCommands.Mix(terminal),
    };

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        // A specimen's name may start with @.
        var parsed = Root(terminal).Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return Refuse(terminal, $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee --help.");
        }

        try
        {
            // The service's host handles Ctrl+C and SIGTERM itself.
            var code = await parsed.InvokeAsync(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            if (parsed.Action is HelpAction)
            {
                terminal.Out.WriteLine($"Example:\n  chamberlab {(parsed.CommandResult.Command as LabCommand)?.Example ?? "demo --exit"}");
            }

            return code;
        }
        catch (Exception error) when (error is InputException or StoreException or IOException or UnauthorizedAccessException)
        {
            return Refuse(terminal, error.Message);
        }
    }

    private static int Refuse(Terminal terminal, string message)
    {
        terminal.Error.WriteLine(string.Join('\n', message.Split('\n').Select(Terminal.OneLine)));
        return 2;
    }
}
