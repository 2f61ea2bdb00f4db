namespace ChamberLab.Lims.Alarms;

public enum AlarmKind
{
    OutOfBand,
    Sensor,
    GcFile,
    GcFolder,
    Configuration,
    Database,

    /// <summary>A part of the service itself failed.</summary>
    Service,
}

/// <summary>What an alarm is about. One is active at a time for each.</summary>
/// <param name="Subject">The quantity, file or folder.</param>
public sealed record AlarmKey(AlarmKind Kind, string? Chamber, string Subject);

/// <param name="Since">When the trouble began, which is before any delay ran out.</param>
public sealed record Alarm(string Id, AlarmKey Key, string Message, DateTimeOffset Since, DateTimeOffset Raised, DateTimeOffset? Cleared);
