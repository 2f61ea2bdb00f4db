using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Follows what commands change in the database: the runs, their samples, the inbox, and the handling of alarms.</summary>
internal sealed class RunWatch(Lab lab, IReadOnlyList<ChamberWatch> watches) : IJob
{
    public string Name => "following the runs";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public Task RunAsync(CancellationToken cancel)
    {
        Refresh();
        return Task.CompletedTask;
    }

    public void Refresh()
    {
        var (records, open) = (lab.Records, lab.Records.Runs.Open());
        lab.Alarms.Handling = records.Alarms.Handling();
        var holding = open.Where(run => run.HoldsChamber && !Finish(run)).ToList();
        foreach (var watch in watches)
        {
            watch.Assign(holding.FirstOrDefault(watch.Holds));
        }

        var sampling = open.Where(run => run is { HasBegun: true, ClosedAt: null } && watches.Any(watch => watch.Settings.SampleAlarms && watch.Holds(run))).ToList();
        var samples = sampling.SelectMany(run => SampleAlarms.Of(run, records.Samples.Drawn(run), lab.Clock.GetUtcNow())).ToDictionary();
        lab.Alarms.Replace(key => key.Kind is AlarmKind.SampleDue or AlarmKind.SampleOverdue && !sampling.Any(run => run.Chamber == key.Chamber), new Dictionary<AlarmKey, string>(), ChamberWatch.RunEnded);
        lab.Alarms.Replace(key => key.Kind is AlarmKind.SampleDue or AlarmKind.SampleOverdue, samples);
        lab.Alarms.Replace(
            key => key.Kind == AlarmKind.GcFile,
            records.Inbox.Files().DistinctBy(file => file.Path).ToDictionary(file => new AlarmKey(AlarmKind.GcFile, null, file.Path), file => $"GC file {file.Id} cannot be read. {file.Problem}"));
    }

    private bool Finish(Run run)
    {
        var finished = lab.Records.Runs.FinishIfDue(run);
        if (finished)
        {
            lab.Log.Write($"Chamber {run.Chamber} is free: {run} has finished.");
        }

        return finished;
    }
}
