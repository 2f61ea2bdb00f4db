using System.Net;
using System.Net.Sockets;
using ChamberLab.Analysis.Conditions;
using ChamberLab.Instruments;
using ChamberLab.Instruments.Simulation;
using ChamberLab.Tests.Support;

namespace ChamberLab.Tests.Instruments;

public sealed class Pymodbus : IAsyncLifetime, IDisposable
{
    private readonly Peer server = Peer.Python("modbus_server.py");

    public string Tcp { get; private set; } = "";

    public async Task InitializeAsync() => Tcp = $"tcp://127.0.0.1:{(await server.Says("listening")).Split(' ')[1]}";

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => server.Dispose();
}

public sealed class ModbusTests(Pymodbus server) : IClassFixture<Pymodbus>, IDisposable
{
    private readonly DeviceSet devices = new(TimeProvider.System);

    public void Dispose() => devices.Dispose();

    [Fact]
    public async Task A_Vaisala_probe_gives_its_floats()
    {
        var values = await devices.Add("vaisala-modbus", server.Tcp).ReadAsync(CancellationToken.None);

        Assert.Equal((22.6, 30.56), (values[Quantity.Temperature].Value, values[Quantity.Humidity].Value));
    }

    [Fact]
    public async Task A_missing_float_or_an_error_status_is_a_fault_and_no_number()
    {
        var halfDead = await devices.Add("vaisala-modbus", server.Tcp, "\"address\": 241").ReadAsync(CancellationToken.None);

        Assert.Equal(22.6, halfDead[Quantity.Temperature].Value);
        Bench.Failed(Quality.SensorFault, "no value", halfDead[Quantity.Humidity]);
        Bench.Failed(Quality.SensorFault, "active error", await devices.Add("vaisala-modbus", server.Tcp, "\"address\": 242").Read(Quantity.Temperature));
    }

    [Theory]
    [InlineData(Quantity.Temperature, """ "register": 0, "type": "int16", "scale": 0.1""", -0.1)]
    [InlineData(Quantity.Temperature, """ "register": 1, "type": "int16", "scale": 0.1, "unit": "F" """, 25)]
    [InlineData(Quantity.Temperature, """ "register": 12, "type": "int32", "wordOrder": "lowFirst", "scale": 0.01""", -20.5)]
    [InlineData(Quantity.Flow, """ "register": 20, "table": "input", "type": "float32", "wordOrder": "highFirst", "unit": "L/min" """, 1.875)]
    [InlineData(Quantity.Flow, """ "register": 10, "type": "uint32", "wordOrder": "highFirst", "scale": 0.01, "unit": "mL/min", "standardCelsius": 0""", 298.15 / 273.15)]
    public async Task A_register_map_converts_to_the_labs_units(Quantity quantity, string mapping, double expected) =>
        Given.Near(expected, (await Mapped(quantity, mapping)).Value);

    [Theory]
    [InlineData(Quantity.Temperature, """ "register": 2, "type": "int16", "scale": 0.001""", Quality.SensorFault, "fault code")]
    [InlineData(Quantity.Temperature, """ "register": 0, "type": "uint16", "scale": 0.1, "faultValues": []""", Quality.SensorFault, "cannot be")]
    [InlineData(Quantity.Flow, """ "register": 20, "table": "input", "type": "float32", "wordOrder": "lowFirst", "unit": "L/min" """, Quality.SensorFault, "word order")]
    [InlineData(Quantity.Humidity, """ "register": 500, "type": "int16" """, Quality.BadReply, "no register 500")]
    public async Task A_wrong_map_gives_a_reason_and_no_number(Quantity quantity, string mapping, Quality quality, string mention) =>
        Bench.Failed(quality, mention, await Mapped(quantity, mapping));

    [Fact]
    public async Task A_silent_unit_costs_only_its_own_readings()
    {
        var (dead, alive) = (devices.Add("vaisala-modbus", server.Tcp, "\"address\": 9", 0.05), devices.Add("vaisala-modbus", server.Tcp));
        Assert.Equal(22.6, (await alive.Read(Quantity.Temperature)).Value);
        for (var poll = 0; poll < 4; poll++)
        {
            Bench.Failed(Quality.Timeout, "No reply", await dead.Read(Quantity.Temperature));
            Assert.Equal(22.6, (await alive.Read(Quantity.Temperature)).Value);
        }
    }

    [Fact]
    public async Task A_refused_connection_names_the_address()
    {
        // Bound and not listening: the port is ours, and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        Bench.Failed(Quality.Unreachable, $"{closed.LocalEndPoint}", await devices.Add("vaisala-modbus", $"tcp://{closed.LocalEndPoint}").Read(Quantity.Humidity));
    }

    [Fact]
    public async Task An_independent_master_reads_the_simulated_chamber()
    {
        using var chamber = new SimulatedChamber(() => new(24.5, 51.25, 1.875));
        string[] common = ["-1", "-0", "-o", "10", "-p", chamber.Connection.Split(':')[2], "-t", "4:float", "-r", "0"];

        Assert.Matches(@"\[0\]:\s+51.25\s+\[2\]:\s+24.5", await Peer.Output("mbpoll", [.. common, "-a", "240", "-c", "2", "127.0.0.1"]));
        Assert.Matches(@"\[0\]:\s+1.875", await Peer.Output("mbpoll", [.. common, "-a", "1", "-B", "127.0.0.1"]));
    }

    private Task<Sensed> Mapped(Quantity quantity, string mapping) =>
        devices.Add("modbus", server.Tcp, $$""" "registers": {"{{quantity.ToString().ToLowerInvariant()}}": { {{mapping}} } }""").Read(quantity);
}
