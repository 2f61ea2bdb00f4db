using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Transports;

namespace ChamberLab.Instruments.Drivers;

/// <summary>A device's configuration, and the way to its connection.</summary>
internal sealed class DriverSetup(Settings device, Lines lines)
{
    private static readonly string[] CommonKeys = ["id", "driver", "connection", "pollSeconds", "timeoutSeconds"];

    public Settings Device => device;

    public Connection Connection => device["connection"].Parsed(Connection.Parse);

    public TimeSpan Interval => TimeSpan.FromSeconds(device.Optional("pollSeconds")?.Number(0.1, 600) ?? 10);

    public TimeSpan Timeout => TimeSpan.FromSeconds(device.Optional("timeoutSeconds")?.Number(0.05, 60) ?? 1);

    /// <summary>Refuses any key but the common ones and these.</summary>
    public Settings Allow(params string[] keys) => device.Allow([.. CommonKeys, .. keys]);

    public Station Station() => new(lines.For(Connection), Timeout);
}
