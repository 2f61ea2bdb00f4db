using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Drivers;
using ChamberLab.Instruments.Drivers.Modbus;
using ChamberLab.Instruments.Drivers.Vaisala;
using ChamberLab.Instruments.Transports;

namespace ChamberLab.Instruments;

/// <summary>Makes devices from their configuration, and owns the connections that they share. Nothing connects before the first read.</summary>
public sealed class DeviceSet(TimeProvider clock) : IDisposable
{
    private static readonly Dictionary<string, Func<DriverSetup, IDriver>> Drivers = new()
    {
        ["modbus"] = setup => new RegisterMapDriver(setup),
        ["vaisala-modbus"] = setup => new VaisalaModbusDriver(setup),
    };

    private readonly Lines lines = new(clock);

    public Device Add(Settings device)
    {
        var setup = new DriverSetup(device, lines);
        var driver = device["driver"].Choice(Drivers)(setup);
        return new(device["id"].Text(40), setup.Connection.Name, setup.Interval, driver);
    }

    public void Dispose() => lines.Dispose();
}
