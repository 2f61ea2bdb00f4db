using ChamberLab.Analysis.Conditions;

namespace ChamberLab.Instruments.Drivers;

/// <summary>Speaks one maker's protocol.</summary>
internal interface IDriver
{
    IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>An entry for each quantity, in ChamberLab's units. Throws <see cref="DeviceException"/> when the whole poll fails.</summary>
    Task<Dictionary<Quantity, Sensed>> ReadAsync(CancellationToken cancel);
}
