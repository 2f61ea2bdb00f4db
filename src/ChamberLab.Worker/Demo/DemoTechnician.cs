using ChamberLab.Analysis.Quantitation;
using ChamberLab.Instruments.Simulation;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Demo;

/// <summary>Does what a technician does: starts the runs, records the samples, and puts the tubes on the GC. Results come only through its files.</summary>
internal sealed class DemoTechnician : IJob
{
    private const double Litres = 2;

    private static readonly double[] FormaldehydeHours = [2, 4, 8, 12, 18, 24, 36, 48, 72, 96];
    private static readonly TimeSpan HalfSample = TimeSpan.FromMinutes(10);

    private readonly Lab lab;
    private readonly PriorityQueue<Action, (DateTimeOffset, int)> agenda = new();
    private int planned;

    public DemoTechnician(Lab lab, IEnumerable<DemoSpecimen> specimens, DateTimeOffset start)
    {
        this.lab = lab;
        foreach (var specimen in specimens)
        {
            Plan(start, () => Start(specimen, start));
        }
    }

    public string Name => "playing the technician";

    public TimeSpan Interval => HalfSample;

    public Task RunAsync(CancellationToken cancel)
    {
        while (agenda.TryPeek(out var task, out var due) && due.Item1 <= lab.Clock.GetUtcNow())
        {
            agenda.Dequeue();
            task();
        }

        return Task.CompletedTask;
    }

    private void Plan(DateTimeOffset time, Action task) => agenda.Enqueue(task, (time, planned++));

    private void Start(DemoSpecimen specimen, DateTimeOffset start)
    {
        var (chamber, method) = (lab.Records.Chambers.Named(specimen.Chamber), lab.Standards.Method("mois-901014"));
        var run = lab.Records.Runs.Start(new RunRequest(chamber, specimen.Specimen, method, lab.Standards.Scheme(method.Scheme!), SimulatedSource.Loading * chamber.VolumeLitres / 1000, start)
        {
            SamplingHours = [.. specimen.Vocs.Keys],
            Demonstration = true,
        });
        lab.Log.Write($"Started {run} in chamber {run.Chamber}, for {run.Plan.Hours} h.");
        Controls(run, specimen);
        foreach (var (index, (hours, vocs)) in specimen.Vocs.Index())
        {
            // Some tubes wait on the bench, so that results come out of order.
            Sample(run, hours, $"{specimen.Specimen.Name}-V{index + 1:00}", vocs, index % 7 == 2 ? 4 : 0.5, SimulatedGc.WriteChemStationReport);
        }

        foreach (var (index, hours) in FormaldehydeHours.Where(hours => hours <= run.Plan.Hours).Index())
        {
            var concentration = specimen.Formaldehyde.Concentration(hours) * (1 + (0.03 * Math.Sin((index * 2.4) + run.Id)));
            Sample(run, hours, $"{specimen.Specimen.Name}-F{index + 1:00}", [("Formaldehyde", 3.1, concentration)], 1, SimulatedGc.WritePlainTable);
        }
    }

    // A clean background, an empty field blank and a good check standard, for the compounds that the samples have.
    private void Controls(Run run, DemoSpecimen specimen)
    {
        var (start, name, folder) = (run.Plan.Start, specimen.Specimen.Name, lab.Configuration.GcFolders[0]);
        (AirSample Tube, double? Nanograms)[] controls =
        [
            (new($"{name}-BG", start.AddMinutes(-40), start.AddMinutes(-20), Litres) { Kind = SampleKind.Background }, 1.4),
            (new($"{name}-FB", start, start, 0) { Kind = SampleKind.FieldBlank }, null),
            (new($"{name}-QC", start, start, 0) { Kind = SampleKind.CheckStandard, NominalNg = 100 }, 97),
        ];
        foreach (var (tube, each) in controls)
        {
            lab.Records.Samples.Add(run.Id, tube);
            Plan(start.AddHours(1), () => SimulatedGc.WriteChemStationReport(
                folder.Path,
                tube.Tube,
                TimeZoneInfo.ConvertTime(start.AddMinutes(30), folder.Zone).DateTime,
                [.. specimen.Vocs.Values.First().Select(one => new TubeLoad(one.Item1, one.Item2, each * lab.Standards.Compounds.Find(one.Item1).Parts.Count))]));
        }
    }

    private void Sample(
        Run run, double hours, string tube, (string Compound, double RetentionTime, double Concentration)[] air, double hoursToGc, Action<string, string, DateTime, IReadOnlyList<TubeLoad>> export)
    {
        var (end, folder) = (run.Plan.Start.AddHours(hours) + HalfSample, lab.Configuration.GcFolders[0]);
        var injected = end.AddHours(hoursToGc);
        Plan(end, () => lab.Records.Samples.Add(run.Id, new(tube, end - (2 * HalfSample), end, Litres)));
        Plan(injected.AddMinutes(20), () => export(
            folder.Path, tube, TimeZoneInfo.ConvertTime(injected, folder.Zone).DateTime, [.. air.Select(one => new TubeLoad(one.Compound, one.RetentionTime, one.Concentration * Litres))]));
    }
}
