using ChamberLab.Analysis.Conditions;

namespace ChamberLab.Instruments;

/// <summary>What a device gave for one quantity: a value, or a reason that says what to check.</summary>
public sealed record Sensed(double? Value, Quality Quality, string? Problem)
{
    internal static Sensed Good(double value) => double.IsFinite(value) ? new(value, Quality.Good, null) : Fault("The device reports no value. Check its sensor, and for Modbus the word order.");

    internal static Sensed Fault(string problem) => new(null, Quality.SensorFault, problem);
}
