using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Results;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Works out a run's results and fits again whenever its samples change, and has it reported when it is complete.</summary>
internal sealed class RunAssessor(Lab lab, Recorder recorder) : IJob
{
    private readonly ReportIssuer issuer = new(lab);

    // The complete runs, each with the revision that was complete and the clock's timestamp then.
    private readonly Dictionary<long, (long Revision, long Since)> complete = [];

    public string Name => "assessing the runs";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public Task RunAsync(CancellationToken cancel)
    {
        // One run's failure must not hold up the others; it is thrown once they are done.
        var failures = new List<Exception>();
        foreach (var run in lab.Records.Runs.Open().Where(run => !run.Assessed || HasRested(run)))
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                Assess(run);
            }
            catch (Exception error) when (error is not Lims.Database.StoreException)
            {
                failures.Add(new InvalidOperationException($"In {run}: {error.Message}", error));
            }
        }

        issuer.WriteMissingFiles();
        return failures.Count == 0 ? Task.CompletedTask : Task.FromException(failures[0]);
    }

    private void Assess(Run run)
    {
        recorder.Flush();
        var assessment = Assessment.Of(run, lab.Records, lab.Standards.Compounds);
        if (!assessment.ReadyToReport)
        {
            complete.Remove(run.Id);
        }
        else if (complete.GetValueOrDefault(run.Id).Revision != run.Revision)
        {
            complete[run.Id] = (run.Revision, lab.Clock.GetTimestamp());
        }

        if (!HasRested(run))
        {
            lab.Records.Results.Save(assessment);
        }
        else if (issuer.Issue(assessment) is { } report)
        {
            complete.Remove(run.Id);
            lab.Log.Write($"Report {report.Number} is issued for {run}. Verdict: {report.Verdict.Name()}.");
        }
    }

    // A report freezes its run, so it waits a while for a duplicate or a correction, unless a person has closed the run.
    private bool HasRested(Run run) => complete.TryGetValue(run.Id, out var since) && since.Revision == run.Revision
        && (run.ClosedAt is not null || lab.Clock.GetElapsedTime(since.Since) >= lab.Configuration.ReportAfter);
}
