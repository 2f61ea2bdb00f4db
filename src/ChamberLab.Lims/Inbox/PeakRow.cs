using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Inbox;

/// <summary>A row of Peaks.</summary>
internal sealed record PeakRow(
    long Injection, long Ordinal, string? Signal, double? RetentionTime, double? Area, string? Name, string? CompoundKey,
    double? Amount, string? Unit, string Status, double? StatedLimit, long InternalStandard)
{
    public static PeakRow Of(long injection, int ordinal, Peak peak, CompoundList compounds) => new(
        injection, ordinal, Short(peak.Signal), peak.RetentionTime, peak.Area, Short(peak.Name), Short(KeyOf(peak, compounds)),
        peak.Amount, Short(peak.Unit), peak.Status.Name(), peak.Limit, peak.InternalStandard ? 1 : 0);

    /// <summary>By injection, for the injections <c>i</c> that meet the condition.</summary>
    public static ILookup<long, Peak> Where(Session session, string condition, object parameters) => session.Query<PeakRow>(
            $"""
            SELECT p.Injection, p.Ordinal, p.Signal, p.RetentionTime, p.Area, p.Name, p.CompoundKey, p.Amount, p.Unit, p.Status, p.StatedLimit, p.InternalStandard
            FROM Injections i JOIN Peaks p ON p.Injection = i.Id WHERE {condition} ORDER BY p.Injection, p.Ordinal
            """,
            parameters)
        .ToLookup(row => row.Injection, row => new Peak(
            row.Signal, row.RetentionTime, row.Area, row.Name, row.Amount, row.Unit, Names.Parse<PeakStatus>(row.Status), row.StatedLimit, row.InternalStandard == 1));

    /// <summary>The compounds for which each of those injections gives a result.</summary>
    public static ILookup<long, string> Compounds(Session session, string condition, object parameters) => session.Query<(long Injection, string Key)>(
            $"SELECT p.Injection, p.CompoundKey FROM Injections i JOIN Peaks p ON p.Injection = i.Id WHERE p.CompoundKey IS NOT NULL AND {condition}", parameters)
        .ToLookup(row => row.Injection, row => row.Key);

    private static string? KeyOf(Peak peak, CompoundList compounds) => peak is { Name: { } name, InternalStandard: false } ? compounds.KeyOf(name) : null;

    private static string? Short(string? text) => text is null ? null : Stored.Cut(text, 200);
}
