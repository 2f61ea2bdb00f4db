using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Fitting;

/// <summary>A parameter with its 95 % interval. An end is null where the data set none; a parameter that cannot be negative then goes down to 0.</summary>
/// <param name="Fixed">The user gave it.</param>
public sealed record Estimate(double Value, double? Low, double? High, bool Fixed = false)
{
    /// <summary>Whether the data tell its sign, and its size within a factor of 100.</summary>
    public bool Determined => Fixed || High / Low is > 0.01 and < 100;

    public string Interval() => Fixed ? "fixed" : $"{End(Low)} to {End(High)}";

    private static string End(double? value) => value is null ? "unbounded" : Figures.Significant(value, 3);
}
