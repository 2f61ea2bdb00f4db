using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Drivers;

/// <summary>From a device's unit to ChamberLab's: value · Factor + Offset.</summary>
internal readonly record struct Unit(double Factor, double Offset = 0)
{
    public static Unit Same { get; } = new(1);

    public static Unit Fahrenheit { get; } = new(5 / 9.0, -32 * 5 / 9.0);

    public double FromDevice(double value) => (value * Factor) + Offset;
}

internal static class Units
{
    private static readonly Dictionary<string, Unit> Temperatures = new() { ["C"] = Unit.Same, ["F"] = Unit.Fahrenheit, ["K"] = new(1, -273.15) };

    private static readonly Dictionary<string, double> LitresPerMinute = new()
    {
        ["L/min"] = 1,
        ["mL/min"] = 0.001,
        ["L/h"] = 1 / 60.0,
        ["m3/h"] = 1000 / 60.0,
    };

    /// <summary>Litres at 25 °C and 101.325 kPa in one litre at these conditions, as an ideal gas.</summary>
    public static double StandardLitres(double celsius, double kilopascals) => 298.15 / (celsius + 273.15) * kilopascals / 101.325;

    /// <summary>From the keys unit, standardCelsius and standardKilopascals. A flow's unit is never assumed.</summary>
    public static Unit Read(Quantity quantity, Settings settings)
    {
        if (quantity == Quantity.Flow)
        {
            var celsius = settings.Optional("standardCelsius")?.Number(-20, 50) ?? 25;
            return new(settings["unit"].Choice(LitresPerMinute) * StandardLitres(celsius, settings.Optional("standardKilopascals")?.Number(50, 120) ?? 101.325));
        }

        if ((settings.Optional("standardCelsius") ?? settings.Optional("standardKilopascals")) is { } stray)
        {
            throw stray.Error("only a flow has standard conditions.");
        }

        return settings.Optional("unit")?.Choice(quantity == Quantity.Temperature ? Temperatures : new() { ["%"] = Unit.Same }) ?? Unit.Same;
    }
}
