using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Readings;
using ChamberLab.Lims.Runs;
using ChamberLab.Lims.Samples;

namespace ChamberLab.Lims.Results;

/// <summary>A run's results, worked out from its raw data.</summary>
/// <param name="End">Of the test, planned or past.</param>
public sealed record Assessment(Run Run, IReadOnlyList<RecordedSample> Samples, DateTimeOffset End, RunResults Results)
{
    public static Assessment Of(Run run, LabRecords records, CompoundList compounds)
    {
        var (recorded, calibrations) = (records.Samples.Of(run), records.Calibrations.Reader(compounds, run.IsOpen ? null : records.Reports.All().FirstOrDefault(report => report.Run == run.Id)?.Issued));
        var valid = recorded.Where(sample => sample.VoidReason is null).ToList();
        var end = run.EndWith(valid.Select(sample => sample.Air));
        var airChanges = records.Readings.Log(run.Chamber, Quantity.AirChanges, run.Plan.VolumeLitres, run.Plan.Start, end);
        var analysed = valid.ConvertAll(sample => new AnalysedSample(sample.Air, [.. sample.Injections.Select(one => new PeakList(one.Peaks, calibrations(one.Instrument, one.Time), one.Instrument))]));
        return new(run, recorded, end, RunResults.Of(run.Plan, analysed, airChanges, compounds));
    }

    /// <summary>Nothing is missing, or a person has closed the run.</summary>
    public bool ReadyToReport => Run.State == RunState.Finished && (Run.ClosedAt is not null || Missing().Count == 0);

    public IReadOnlyList<ConditionLog> Logs(ReadingBook readings) =>
        [.. Quantities.Judged.Select(quantity => readings.Log(Run.Chamber, quantity, Run.Plan.VolumeLitres, Run.Plan.Start, End))];

    /// <summary>What a report must own up to, besides the conditions.</summary>
    public IReadOnlyList<string> Deviations(IEnumerable<RunNote> notes) =>
    [
        .. notes.Where(note => note.Time < End).Select(note => note.Text),
        .. Run.ClosedAt is { } closed && (closed < Run.Plan.PlannedEnd || Missing().Count > 0) ? [$"The run was closed by hand at {Run.Clock(closed)}: {Run.CloseReason}"] : Array.Empty<string>(),
        .. Samples.Where(sample => sample.VoidReason is not null).Select(sample => $"The sample on tube {sample.Air.Tube} from {Run.Clock(sample.Air.Start)} is void: {sample.VoidReason}"),
        .. Missing(),
    ];

    /// <summary>What a complete test would have and this one lacks, in sentences.</summary>
    public IReadOnlyList<string> Missing()
    {
        var valid = Samples.Where(sample => sample.VoidReason is null).ToList();
        var unsampled = Run.Plan.Unsampled(valid.Select(sample => sample.Air));
        var unanalysed = valid.Where(sample => sample is { Injections.Count: 0, Disputed: false }).Select(sample => sample.Air.Tube).ToList();
        return
        [
            .. unsampled.Count > 0 ? [$"No sample is recorded for {string.Join(", ", unsampled.Select(Figures.Hours))} h."] : Array.Empty<string>(),
            .. unanalysed.Count > 0 ? [$"No GC result is matched to tube {string.Join(", ", unanalysed)}."] : Array.Empty<string>(),
            .. valid.Where(sample => sample.Disputed).Select(sample => $"Tube {sample.Air.Tube} has a result that is withdrawn or contradicted. It waits in the inbox, and is not used."),
            .. valid.Where(sample => sample.Injections.Any(injection => injection.File.Overwritten)).Select(sample => $"The GC file for tube {sample.Air.Tube} was overwritten by one that cannot be read."),
            .. Results.Problems,
            .. Verdict.Preview(Run.Plan, Results).Select(finding => finding.Reason).OfType<string>(),
        ];
    }
}
