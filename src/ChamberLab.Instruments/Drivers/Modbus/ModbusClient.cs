using ChamberLab.Analysis.Conditions;
using ChamberLab.Instruments.Transports;

namespace ChamberLab.Instruments.Drivers.Modbus;

/// <summary>Asks one Modbus unit. Addresses are those on the wire, from 0.</summary>
internal sealed class ModbusClient(Station station, byte unit)
{
    public const byte Holding = 3;
    public const byte Input = 4;

    public Station Station => station;

    public static ModbusClient For(DriverSetup setup, int usualAddress) =>
        new(unit: (byte)(setup.Device.Optional("address")?.Whole(0, 255) ?? usualAddress), station: setup.Station());

    public async Task<ushort[]> ReadAsync(byte function, ushort address, ushort count, CancellationToken cancel) =>
        ModbusFrames.Words((await AskAsync([function, .. ModbusFrames.Bytes(address, count)], [function, (byte)(2 * count)], 2 + (2 * count), address, cancel))[2..]);

    private async Task<byte[]> AskAsync(byte[] request, byte[] start, int length, ushort address, CancellationToken cancel)
    {
        var reply = (await station.AskAsync(ModbusFrames.Tcp(station.NextTransaction(), unit, request, start, length), cancel))[ModbusFrames.TcpHeader..];
        return reply[0] < 0x80 ? reply : throw (reply[1] switch
        {
            1 => new DeviceException(Quality.BadReply, $"Unit {unit} does not know Modbus function {request[0]}. Check the driver, or the register's table."),
            2 => new(Quality.BadReply, $"Unit {unit} has no register {address}. Check the driver; addresses count from 0, one less than in most manuals."),
            3 => new(Quality.BadReply, $"Unit {unit} refuses the value for register {address}. Check its own limits."),
            10 or 11 => new(Quality.Timeout, $"The gateway gets no reply from unit {unit}. Check the device's power, wiring and address."),
            var code => new(Quality.SensorFault, $"Unit {unit} answers with Modbus exception {code}: it has failed or is busy."),
        });
    }
}
