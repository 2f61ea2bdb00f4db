namespace ChamberLab.Analysis.Quantitation;

public enum PeakStatus
{
    Found,

    /// <summary>Looked for and not found, or under a stated limit.</summary>
    NotFound,

    /// <summary>A peak is there, and the GC gave no amount for it.</summary>
    NotCalibrated,
}

/// <summary>A row of a peak table, as the GC reported it.</summary>
/// <param name="RetentionTime">Minutes.</param>
/// <param name="Limit">For a compound that was not found: the limit that the file states, in <paramref name="Unit"/>.</param>
public sealed record Peak(
    string? Signal,
    double? RetentionTime,
    double? Area,
    string? Name,
    double? Amount,
    string? Unit,
    PeakStatus Status,
    double? Limit = null,
    bool InternalStandard = false);
