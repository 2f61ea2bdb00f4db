namespace ChamberLab.Analysis.Conformity;

/// <summary>The SHA-256 of the list of all that a run's results rest on.</summary>
public sealed record RunSeal(long Run, string Sha256);

/// <summary>What ties a report to the records: its runs' seals, and where the audit trail ended when it was made.</summary>
/// <param name="OwnEntries">How many entries of the trail were of its test by then, so that an archive cannot leave one out.</param>
public sealed record Provenance(IReadOnlyList<RunSeal> Seals, long TrailEntry, string TrailHash, long OwnEntries);
