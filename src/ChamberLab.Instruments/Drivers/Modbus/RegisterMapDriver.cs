using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Drivers.Modbus;

/// <summary>Any Modbus device, by a register map in the configuration.</summary>
internal sealed class RegisterMapDriver : IDriver
{
    private readonly Dictionary<Quantity, Mapping> map;
    private readonly ModbusClient client;

    public RegisterMapDriver(DriverSetup setup)
    {
        var registers = setup.Allow("address", "registers")["registers"].Allow([.. Analysis.Conditions.Quantities.Measured.Select(quantity => quantity.Name())]);
        map = registers.Members().ToDictionary(entry => Names.Parse<Quantity>(entry.Key), entry => Mapping.Parse(Names.Parse<Quantity>(entry.Key), entry.Value));
        Quantities = map.Count > 0 ? [.. map.Keys] : throw registers.Error("name temperature, humidity or flow.");
        client = ModbusClient.For(setup, 1);
    }

    public IReadOnlyList<Quantity> Quantities { get; }

    public Task<Dictionary<Quantity, Sensed>> ReadAsync(CancellationToken cancel) => client.Station.TurnAsync(
        async () =>
        {
            var values = new Dictionary<Quantity, Sensed>();
            foreach (var (quantity, mapping) in map)
            {
                var raw = await mapping.Register.ReadAsync(client, cancel);
                values[quantity] = mapping.Faults.Contains(raw)
                    ? Sensed.Fault($"Register {mapping.Register.Address} holds the fault code {Figures.Plain(raw)}. Check the sensor.")
                    : Sensed.Good(mapping.Unit.FromDevice((raw * mapping.Scale) + mapping.Offset));
            }

            return values;
        },
        cancel);

    private sealed record Mapping(Register Register, double Scale, double Offset, Unit Unit, IReadOnlyList<double> Faults)
    {
        public static Mapping Parse(Quantity quantity, Settings entry)
        {
            entry.Allow("register", "table", "type", "wordOrder", "scale", "offset", "unit", "standardCelsius", "standardKilopascals", "faultValues");
            var register = Register.Parse(entry);

            // The ends of an integer's range stand for "no value" or "over range" in most devices.
            double[] usualFaults = register.Type switch
            {
                RegisterType.Int16 => [short.MinValue, -short.MaxValue, short.MaxValue],
                RegisterType.Uint16 => [ushort.MaxValue],
                _ => [],
            };
            return new(
                register,
                entry.Optional("scale")?.Number(1e-9, 1e9) ?? 1,
                entry.Optional("offset")?.Number(-1e9, 1e9) ?? 0,
                Units.Read(quantity, entry),
                entry.Optional("faultValues") is { } own ? [.. own.Items().Select(code => code.Number(-1e12, 1e12))] : usualFaults);
        }
    }
}
