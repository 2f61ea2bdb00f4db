using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Follows what commands change in the database: tells each chamber its run, finishes runs, and alarms on files in the inbox.</summary>
internal sealed class RunWatch(Lab lab, IReadOnlyList<ChamberWatch> watches) : IJob
{
    public string Name => "following the runs";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public Task RunAsync(CancellationToken cancel)
    {
        AssignRuns();
        lab.Alarms.Replace(
            key => key.Kind == AlarmKind.GcFile,
            lab.Records.Inbox.Files().DistinctBy(file => file.Path).ToDictionary(file => new AlarmKey(AlarmKind.GcFile, null, file.Path), file => $"GC file {file.Id} cannot be read. {file.Problem}"));
        return Task.CompletedTask;
    }

    public void AssignRuns()
    {
        var running = new List<Run>();
        foreach (var run in lab.Records.Runs.Open().Where(run => run.State == RunState.Running))
        {
            if (lab.Records.Runs.FinishIfDue(run))
            {
                lab.Log.Write($"Chamber {run.Chamber} is free: {run} has finished.");
            }
            else
            {
                running.Add(run);
            }
        }

        foreach (var watch in watches)
        {
            watch.Assign(running.FirstOrDefault(watch.Holds));
        }
    }
}
