using System.CommandLine;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

internal static class SampleCommands
{
    private const string AddExample = "sample add --run 1 --tube T-101 --start 09:50 --end 10:10 --litres 2 --data data";

    public static LabCommand Create(Terminal terminal) => new("sample", "Records an air sample, or makes one void.", AddExample) { Add(terminal), Void(terminal) };

    private static LabCommand Add(Terminal terminal)
    {
        var command = new LabCommand("add", "Records an air sample once it is drawn.", AddExample);
        var id = command.With(new Option<long>("--run") { HelpName = "RUN", Description = "The run's number.", Required = true });
        var tube = command.Text("--tube", "ID", "The tube's id, which is the sample's name in the GC's sequence.", required: true);
        var start = command.Text("--start", "TIME", "When sampling began, on the lab's clock: 2026-01-05 09:50, or 09:50 for today.", required: true);
        var end = command.Text("--end", "TIME", "When it ended. Default: now.");
        var litres = command.Number("--litres", "L", "The air drawn, at 25 °C and 101.325 kPa.", required: true);
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var run = records.Runs.Get(given.GetValue(id));
            var sample = new AirSample(
                given.GetRequiredValue(tube), data.Time(given, start, run.Zone)!.Value, data.Time(given, end, run.Zone) ?? terminal.Clock.GetUtcNow(), given.GetValue(litres)!.Value);
            var (number, hours) = (records.Samples.Add(run.Id, sample), run.Plan.HoursOf(sample));
            if (!run.Plan.SamplingHours.Any(planned => run.Plan.Meets(hours, planned)))
            {
                terminal.Warn($"{Figures.Hours(hours)} h is not a planned hour. The sample counts as an extra point.");
            }

            if (given.GetValue(json))
            {
                terminal.Json(new { Id = number, Run = run.Id, sample.Tube, Hours = hours });
            }
            else
            {
                terminal.Line($"Recorded sample {number} on tube {sample.Tube}, at {Figures.Hours(hours)} h of {run}.");
            }
        });
        return command;
    }

    private static LabCommand Void(Terminal terminal)
    {
        var command = new LabCommand("void", "Takes a sample out of the results. The report lists it, with the reason.", "sample void 12 --reason \"Volume mistyped\" --data data");
        var id = command.Argument<long>("SAMPLE", "The sample's number, from run show.");
        var reason = command.Text("--reason", "TEXT", "Why.", required: true);
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            records.Samples.Void(given.GetValue(id), given.GetRequiredValue(reason));
            terminal.Line($"Sample {given.GetValue(id)} is void.");
        });
        return command;
    }
}
