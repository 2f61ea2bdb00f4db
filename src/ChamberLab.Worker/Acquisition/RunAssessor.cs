using ChamberLab.Lims.Results;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Certification;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Works out a run's results and fits again whenever its samples change, and seals it once it has finished.</summary>
internal sealed class RunAssessor(Lab lab, Recorder recorder) : IJob
{
    private bool copiesAreWritten;

    public string Name => "assessing the runs";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public Task RunAsync(CancellationToken cancel)
    {
        // One run's failure must not hold up the others; it is thrown once they are done.
        var failures = new List<Exception>();
        foreach (var run in lab.Records.Runs.Open().Where(run => !run.Assessed))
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

        if (!copiesAreWritten)
        {
            ReportCopies.WriteMissing(lab.Records, lab.Records.Reports.All());
            copiesAreWritten = true;
        }

        return failures.Count == 0 ? Task.CompletedTask : Task.FromException(failures[0]);
    }

    private void Assess(Run run)
    {
        recorder.Flush();
        var assessment = Assessment.Of(run, lab.Records, lab.Standards.Compounds);
        if (run.State != RunState.Finished)
        {
            lab.Records.Results.Save(assessment);
        }
        else if (lab.Records.Seals.Settled(assessment))
        {
            lab.Records.Seals.Save(assessment);
            if (assessment.ReadyForReview)
            {
                lab.Log.Write($"Ready for review: {run}.");
            }
        }
    }
}
