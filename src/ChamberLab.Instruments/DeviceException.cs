using ChamberLab.Analysis.Conditions;

namespace ChamberLab.Instruments;

/// <summary>An exchange with a device failed. The message says what to check.</summary>
internal sealed class DeviceException(Quality quality, string message) : Exception(message)
{
    public Quality Quality => quality;

    public Sensed AsReading() => new(null, quality, Message);
}
