using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Results;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Works out a run's results and fits again whenever its samples change, and has it reported when it is complete.</summary>
internal sealed class RunAssessor(Lab lab, Recorder recorder) : IJob
{
    private readonly ReportIssuer issuer = new(lab);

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

        issuer.WriteMissingFiles();
        return failures.Count == 0 ? Task.CompletedTask : Task.FromException(failures[0]);
    }

    private void Assess(Run run)
    {
        recorder.Flush();
        var assessment = Assessment.Of(run, lab.Records.Samples, lab.Records.Readings, lab.Standards.Compounds);
        if (assessment.ReadyToReport)
        {
            if (issuer.Issue(assessment) is { } report)
            {
                lab.Log.Write($"Report {report.Number} is issued for {run}. Verdict: {report.Verdict.Name()}.");
            }
        }
        else
        {
            lab.Records.Results.Save(assessment);
        }
    }
}
