using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Drivers;

namespace ChamberLab.Instruments;

/// <summary>One configured instrument. Values are in °C, % RH, and L/min at 25 °C and 101.325 kPa.</summary>
public sealed class Device
{
    private readonly IDriver driver;

    internal Device(string id, string connection, TimeSpan interval, IDriver driver) =>
        (Id, Connection, Interval, this.driver) = (id, connection, interval, driver);

    public string Id { get; }

    /// <summary>The same for all devices on one cable, gateway or broker.</summary>
    public string Connection { get; }

    /// <summary>Between polls.</summary>
    public TimeSpan Interval { get; }

    public IReadOnlyList<Quantity> Quantities => driver.Quantities;

    /// <summary>Gives a value or a reason for each quantity, and throws only when cancelled.</summary>
    public async Task<IReadOnlyDictionary<Quantity, Sensed>> ReadAsync(CancellationToken cancel)
    {
        try
        {
            return (await driver.ReadAsync(cancel)).ToDictionary(pair => pair.Key, pair => Checked(pair.Key, pair.Value));
        }
        catch (DeviceException error)
        {
            return Quantities.ToDictionary(quantity => quantity, _ => error.AsReading());
        }
    }

    // Far outside these lie error codes, wrong word orders and unsigned negatives. A wet sensor does read a little over 100 %.
    private static Sensed Checked(Quantity quantity, Sensed sensed)
    {
        var (low, high) = quantity switch { Quantity.Temperature => (-80, 250), Quantity.Humidity => (0, 105), _ => (-10, 5000) };
        return sensed.Value is { } value && (value < low || value > high)
            ? Sensed.Fault($"{quantity.Label()} reads {Figures.Significant(value)} {quantity.Unit()}, which cannot be. Check the sensor, and the driver's unit, scale and word order.")
            : sensed;
    }
}
