using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Models;

/// <summary>A source that is a sum of terms r·e^(−kt). Its parameters come in pairs: r in µg/(m²·h), then k in 1/h.</summary>
internal sealed record EmissionModel(string Name, string Equation, IReadOnlyList<string> Parameters)
{
    public static IReadOnlyList<EmissionModel> All { get; } =
    [
        new("first-order", "R = r0·exp(−k·t)", ["r0", "k"]),
        new("double-exponential", "R = r1·exp(−k1·t) + r2·exp(−k2·t)", ["r1", "k1", "r2", "k2"]),
    ];

    public static EmissionModel Named(string name) =>
        All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no model \"{name}\". {Spelling.Suggest(name, All.Select(model => model.Name))}");

    public static bool IsRate(int parameter) => parameter % 2 == 1;

    public static double EmissionFactor(ReadOnlySpan<double> parameters, double hours)
    {
        double sum = 0;
        for (var i = 0; i < parameters.Length; i += 2)
        {
            sum += parameters[i] * Math.Exp(-parameters[i + 1] * hours);
        }

        return sum;
    }

    public static double Concentration(ReadOnlySpan<double> parameters, Chamber chamber, double hours)
    {
        var sum = Leftover(chamber, hours);
        for (var i = 0; i < parameters.Length; i += 2)
        {
            sum += parameters[i] * Response(parameters[i + 1], chamber, hours);
        }

        return sum;
    }

    /// <summary>What is left of the air that was in the chamber at the start.</summary>
    public static double Leftover(Chamber chamber, double hours) =>
        chamber.InitialConcentration == 0 ? 0 : chamber.InitialConcentration * Math.Exp(-chamber.AirChanges * hours);

    /// <summary>The concentration from a term with r = 1: L·(e^(−kt) − e^(−Nt))/(N − k), in a form that holds at k = N.</summary>
    public static double Response(double k, Chamber chamber, double hours)
    {
        var x = Math.Abs(chamber.AirChanges - k) * hours;
        var rise = x < 1e-3 ? 1 - (x / 2) + (x * x / 6) - (x * x * x / 24) : (1 - Math.Exp(-x)) / x;
        return chamber.Loading * hours * Math.Exp(-Math.Min(k, chamber.AirChanges) * hours) * rise;
    }
}
