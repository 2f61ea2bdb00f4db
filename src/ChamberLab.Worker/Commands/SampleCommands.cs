using System.CommandLine;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

internal static class SampleCommands
{
    private const string AddExample = "sample add --run 1 --tube T-101 --start 09:50 --end 10:10 --litres 2 --data data";

    public static LabCommand Create(Terminal terminal) => new("sample", "Records samples, makes one void, or lists them for the GC.", AddExample)
    {
        Add(terminal), SampleSheetCommands.Import(terminal), Void(terminal), SampleSheetCommands.Sequence(terminal),
    };

    public static Option<long> RunOption(LabCommand command) => command.With(new Option<long>("--run") { HelpName = "RUN", Description = "The run's number.", Required = true });

    private static LabCommand Add(Terminal terminal)
    {
        var command = new LabCommand("add", "Records an air sample once it is drawn, or a tube for quality control.", AddExample);
        var id = RunOption(command);
        var tube = command.Text("--tube", "ID", "The tube's id, which is the sample's name in the GC's sequence.", required: true);
        var start = command.Text("--start", "TIME", "When sampling began, on the lab's clock: 2026-01-05 09:50, or 09:50 for today.");
        var end = command.Text("--end", "TIME", "When it ended. Default: now.");
        var litres = command.Number("--litres", "L", "The air drawn, at 25 °C and 101.325 kPa.");
        var kind = command.Choice<SampleKind>("--kind", "What the tube is for. Default: air. A field blank or check standard needs no times or volume.");
        var behind = command.Text("--behind", "TUBE", "For a backup tube: the one in front, whose times and volume it takes.");
        var extract = command.Number("--extract-ml", "ML", "The volume of solvent, for results in µg/mL.");
        var nominal = command.Number("--nominal-ng", "NG", "For a check standard: the mass of each compound.");
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var run = records.Runs.Get(given.GetValue(id));
            var (from, to) = (data.Time(given, start, run.Zone), data.Time(given, end, run.Zone) ?? terminal.Clock.GetUtcNow());
            var sample = new AirSample(given.GetRequiredValue(tube), from ?? to, to, given.GetValue(litres) ?? 0)
            {
                Kind = given.GetValue(kind) ?? (given.GetValue(behind) is null ? SampleKind.Air : SampleKind.Backup),
                Behind = given.GetValue(behind),
                ExtractMillilitres = given.GetValue(extract),
                NominalNg = given.GetValue(nominal),
            };
            if (sample is { DrawsAir: true, Kind: not SampleKind.Backup } && (from is null || given.GetValue(litres) is null))
            {
                throw new InputException("A tube through which air was drawn needs --start and --litres.");
            }

            var (number, hours) = (records.Samples.Add(run.Id, sample), sample.Kind == SampleKind.Air ? run.Plan.HoursOf(sample) : (double?)null);
            if (hours is not null && !run.Plan.SamplingHours.Any(planned => run.Plan.Meets(hours.Value, planned)))
            {
                terminal.Warn($"{Figures.Hours(hours.Value)} h is not a planned hour. The sample counts as an extra point, and is flagged.");
            }

            if (given.GetValue(json))
            {
                terminal.Json(new { Id = number, Run = run.Id, sample.Tube, Hours = hours });
            }
            else
            {
                terminal.Line($"Recorded sample {number} on tube {sample.Tube}, {(hours is { } at ? $"at {Figures.Hours(at)} h" : $"as {sample.Kind.Name()}")} of {run}.");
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
