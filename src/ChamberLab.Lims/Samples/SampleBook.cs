using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Inbox;
using ChamberLab.Lims.Runs;

namespace ChamberLab.Lims.Samples;

/// <summary>A GC file behind a result.</summary>
/// <param name="Overwritten">Whether a later version of it, perhaps a correction, cannot be read.</param>
public sealed record SourceFile(long Id, long Injection, string Path, string Sha256, bool Overwritten);

/// <summary>An air sample on record.</summary>
/// <param name="Peaks">Of the injections matched to it; none while it waits for the GC.</param>
/// <param name="Disputed">Whether an injection for it waits in the inbox for a person.</param>
public sealed record RecordedSample(long Id, AirSample Air, string? VoidReason, IReadOnlyList<Peak> Peaks, IReadOnlyList<SourceFile> Files, bool Disputed);

/// <summary>Air samples. A wrong one is made void with a reason, never removed.</summary>
public sealed class SampleBook(Store store, TimeProvider clock)
{
    public long Add(long runId, AirSample sample) => store.Write(session =>
    {
        var run = RunRow.GetOpen(session, runId);
        var tube = Stored.Required(sample.Tube, "The tube id", 100);
        var key = Stored.Required(Spelling.Key(tube), "The tube id", 200);
        var inUse = SampleRow.Where(
            session, "s.TubeKey = @key AND s.VoidedMs IS NULL AND r.State <> 'aborted' AND s.StartMs < @to AND s.EndMs > @since", new { key, since = sample.Start.Ms(), to = sample.End.Ms() });
        var later = RunRow.Where(session, "Chamber = @Chamber AND Id > @Id AND State <> 'aborted' AND StartMs < @ended", new { run.Chamber, run.Id, ended = sample.End.Ms() });
        var fault = Fault(run, sample)
            ?? (inUse is [var other, ..] ? $"it is on record for that time already, as sample {other.Id} of run {other.Run}." : null)
            ?? (later is [var next, ..] ? $"by then the chamber held {next}." : null);
        if (fault is not null)
        {
            throw new InputException($"Tube {tube}: {fault}");
        }

        var id = session.Insert("Samples", new
        {
            Run = runId,
            Tube = tube,
            TubeKey = key,
            StartMs = sample.Start.Ms(),
            EndMs = sample.End.Ms(),
            sample.VolumeLitres,
            RecordedMs = clock.GetUtcNow().Ms(),
        });
        Changed(session, runId, tube);
        return id;
    });

    public void Void(long id, string reason) => store.Write(session =>
    {
        var sample = SampleRow.Where(session, "s.Id = @id AND s.VoidedMs IS NULL", new { id }).FirstOrDefault()
            ?? throw new InputException($"There is no sample {id}, or it is void already.");
        RunRow.GetOpen(session, sample.Run);
        session.Execute(
            "UPDATE Samples SET VoidedMs = @now, VoidReason = @reason WHERE Id = @id", new { id, now = clock.GetUtcNow().Ms(), reason = Stored.Required(reason, "The reason") });
        Changed(session, sample.Run, sample.Tube);
    });

    /// <summary>Those that are not void, without their results.</summary>
    public IReadOnlyList<AirSample> Drawn(Run run) => store.Read(session => SampleRow.Valid(session, run.Id));

    /// <summary>In order of time, void ones too.</summary>
    public IReadOnlyList<RecordedSample> Of(Run run) => store.Read(session =>
    {
        var peaks = PeakRow.Where(session, "i.State = 'matched' AND i.Sample IN (SELECT Id FROM Samples WHERE Run = @Id)", new { run.Id });
        var injections = session.Query<(long Sample, long Id, string State, long File, string Path, string Sha256, long? Unreadable)>(
            """
            SELECT i.Sample, i.Id, i.State, f.Id AS GcFile, f.Path, b.Sha256,
                (SELECT MAX(u.Id) FROM GcFiles u WHERE u.PathKey = f.PathKey AND u.State = 'unreadable') AS Unreadable
            FROM Samples s JOIN Injections i ON i.Sample = s.Id JOIN GcFiles f ON f.Id = i.GcFile JOIN StoredFiles b ON b.Id = f.StoredFile
            WHERE s.Run = @Id ORDER BY i.Id
            """,
            new { run.Id }).ToLookup(injection => (injection.Sample, injection.State));
        return SampleRow.Where(session, "s.Run = @Id", new { run.Id }).Select(row => new RecordedSample(
            row.Id,
            row.Air,
            row.VoidReason,
            [.. injections[(row.Id, "matched")].SelectMany(injection => peaks[injection.Id])],
            [.. injections[(row.Id, "matched")].Select(injection => new SourceFile(injection.File, injection.Id, injection.Path, injection.Sha256, injection.Unreadable is not null))],
            injections.Contains((row.Id, "waiting")) || injections.Contains((row.Id, "held")))).ToList();
    });

    private static void Changed(Session session, long run, string tube)
    {
        RunRow.Revise(session, run);
        TubeMatcher.Rematch(session, Spelling.Key(tube));
    }

    private string? Fault(Run run, AirSample sample)
    {
        var plan = run.Plan;
        var supply = Quantities.Flow(plan.Method.Bands[Quantity.AirChanges].High, plan.VolumeLitres) * (sample.End - sample.Start).TotalMinutes;
        return sample.End <= sample.Start ? "the sampling must end after it starts."
            : sample.End > clock.GetUtcNow() ? $"its end, {run.Clock(sample.End)}, is in the future. Record a sample once it is drawn."
            : sample.Start < plan.Start ? $"it starts at {run.Clock(sample.Start)}, before {run} began at {run.Clock(plan.Start)}."
            : plan.HoursOf(sample) > plan.HoursAt(plan.LastChance) || sample.End > run.ClosedAt ? $"it lies after the end of {run}, {run.Clock(run.EndWith([]))}."
            : sample.VolumeLitres is not >= 0.000001 ? "the volume must be above 0 litres."
            : sample.VolumeLitres > supply ? $"{Figures.Plain(sample.VolumeLitres)} L is more than the {Figures.Significant(supply, 3)} L that flow through the chamber in that time. Is it in mL?"
            : null;
    }
}
