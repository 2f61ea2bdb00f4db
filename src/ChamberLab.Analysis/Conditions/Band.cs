using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Conditions;

/// <summary>Target ± tolerance. Both edges are inside.</summary>
public sealed record Band(double Target, double Tolerance)
{
    /// <summary>For a quantity that is logged, and held to no limits.</summary>
    public static Band Open { get; } = new(0, double.PositiveInfinity);

    public double Low => Target - Tolerance;

    public double High => Target + Tolerance;

    public bool IsOpen() => double.IsInfinity(Tolerance);

    // The margin keeps 0.55 inside 0.5 ± 0.05 in binary arithmetic.
    public bool Contains(double value) => Math.Abs(value - Target) <= Tolerance * (1 + 1e-9);

    public override string ToString() => $"{Figures.Plain(Target)} ± {Figures.Plain(Tolerance)}";
}
