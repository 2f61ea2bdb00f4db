using System.Device.I2c;
using ChamberLab.Analysis.Conditions;
using Iot.Device.Bmxx80;

namespace ChamberLab.Instruments.Drivers.Bosch;

/// <summary>The BME280. It has no checksum.</summary>
internal sealed class Bme280Driver(DriverSetup setup) : I2cDriver(setup, Bmx280Base.DefaultI2cAddress)
{
    private const byte PressureThenTemperature = 0xF7;

    protected override (double Temperature, double Humidity) Measure(I2cDevice chip)
    {
        using var sensor = new Bme280(chip);
        var result = sensor.Read();

        // The registers' values after a reset convert to a plausible room temperature.
        var raw = new byte[6];
        chip.WriteRead([PressureThenTemperature], raw);
        return raw is not [0x80, 0, 0, 0x80, 0, 0] && result is { Temperature: { } temperature, Humidity: { } humidity }
            ? (temperature.DegreesCelsius, humidity.Percent)
            : throw new DeviceException(Quality.SensorFault, "The chip made no measurement. Check its supply voltage.");
    }
}
