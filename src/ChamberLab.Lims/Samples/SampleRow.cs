using ChamberLab.Analysis.Quantitation;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Samples;

/// <summary>A row of Samples, with its run's state.</summary>
internal sealed record SampleRow(long Id, long Run, string RunState, string Tube, long StartMs, long EndMs, double VolumeLitres, string? VoidReason)
{
    public AirSample Air => new(Tube, Stored.Time(StartMs), Stored.Time(EndMs), VolumeLitres);

    public bool RunIsOpen => RunState is "running" or "finished";

    public bool Counts => VoidReason is null && RunState != "aborted";

    public static List<SampleRow> Where(Session session, string condition, object parameters) => session.Query<SampleRow>(
        $"""
        SELECT s.Id, s.Run, r.State AS RunState, s.Tube, s.StartMs, s.EndMs, s.VolumeLitres, s.VoidReason
        FROM Samples s JOIN Runs r ON r.Id = s.Run WHERE {condition} ORDER BY s.StartMs, s.Id
        """,
        parameters);

    /// <summary>A run's samples that are not void.</summary>
    public static List<AirSample> Valid(Session session, long run) => [.. Where(session, "s.Run = @run AND s.VoidedMs IS NULL", new { run }).Select(row => row.Air)];
}
