using ChamberLab.Analysis.Conformity;
using ChamberLab.Lims.Reports;
using ChamberLab.Lims.Results;
using ChamberLab.Reports;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Gathers a finished run's records into a report, and issues it.</summary>
internal sealed class ReportIssuer(Lab lab)
{
    private bool filesAreWritten;

    /// <summary>Null if the run changed meanwhile; it is then assessed again.</summary>
    public IssuedReport? Issue(Assessment assessment)
    {
        var (run, records, now) = (assessment.Run, lab.Records, lab.Clock.GetUtcNow());
        var logs = assessment.Logs(records.Readings);
        var report = new TestReport
        {
            Number = records.Reports.NextNumber(TimeZoneInfo.ConvertTime(now, run.Zone).Year),
            Issued = now,
            Laboratory = lab.Configuration.Laboratory,
            Zone = run.Zone,
            Demonstration = run.Demonstration,
            Chamber = run.Chamber,
            Specimen = run.Specimen,
            Plan = run.Plan,
            End = assessment.End,
            Logs = logs,
            Results = assessment.Results,
            Verdict = Verdict.Of(run.Plan, assessment.Results, logs, assessment.End),
            Samples = [.. assessment.Samples.Where(sample => sample.VoidReason is null).Select(sample => new ReportedSample(sample.Air, [.. sample.Injections.Select(one => (one.File.Path, one.File.Sha256)).Distinct()]))],
            Sensors = [.. records.Readings.Used(run.Chamber, run.Plan.Start, assessment.End).Select(channel => new ReportedSensor(channel.Quantity, channel.Device, channel.Calibration)).Distinct()],
            Alarms = [.. records.Alarms.During(run.Chamber, run.Plan.Start, assessment.End).Select(alarm => new ReportedAlarm(alarm.Raised, alarm.Cleared, alarm.Message))],
            Deviations = assessment.Deviations(records.Runs.Notes(run)),
        };
        var issued = new IssuedReport(report.Number, run.Id, report.Verdict.Outcome, now);
        filesAreWritten = false;
        return records.Reports.Issue(issued, assessment, ReportPdf.Render(report)) ? issued : null;
    }

    /// <summary>Copies issued reports from the database to the data folder: new ones, and at the start any that went missing.</summary>
    public void WriteMissingFiles()
    {
        foreach (var report in filesAreWritten ? [] : lab.Records.Reports.All())
        {
            var path = Path.Combine(lab.DataFolder, report.Path);
            if (!File.Exists(path))
            {
                WholeFile.Write(path, lab.Records.Reports.Pdf(report));
            }
        }

        filesAreWritten = true;
    }
}
