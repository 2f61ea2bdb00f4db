using ChamberLab.Analysis.Conditions;

namespace ChamberLab.Instruments.Drivers;

/// <summary>Speaks one maker's protocol, in ChamberLab's units. A failure of a whole exchange is a <see cref="DeviceException"/>.</summary>
internal interface IDriver
{
    IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>An entry for each quantity.</summary>
    Task<Dictionary<Quantity, Sensed>> ReadAsync(CancellationToken cancel);
}

/// <summary>A device that holds quantities at set-points.</summary>
internal interface IController : IDriver
{
    IReadOnlyList<Quantity> Settable => Quantities;

    Task<double> ReadSetPointAsync(Quantity quantity, CancellationToken cancel);

    Task WriteSetPointAsync(Quantity quantity, SetPoint setPoint, CancellationToken cancel);
}

/// <summary>A device that sends when it likes.</summary>
internal interface IListener : IDriver, IDisposable
{
    /// <summary>What has come since the last call, and a failure for what is overdue.</summary>
    List<Observation> Take();

    /// <summary>Before the first <see cref="Take"/>: asks also for what was sent while the service was away.</summary>
    void Resume(string session, DateTimeOffset? completeUntil);

    /// <summary>Nothing from before this still waits with the sender. Null if the sender keeps nothing.</summary>
    DateTimeOffset? CompleteUntil { get; }

    /// <summary>Tells the sender that all which was taken is safe.</summary>
    Task ConfirmAsync();
}
