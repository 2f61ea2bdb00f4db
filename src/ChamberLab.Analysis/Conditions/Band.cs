using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Conditions;

/// <summary>Target ± tolerance. Both edges are inside.</summary>
public sealed record Band(double Target, double Tolerance)
{
    public double Low => Target - Tolerance;

    public double High => Target + Tolerance;

    // The margin keeps 0.55 inside 0.5 ± 0.05 in binary arithmetic.
    public bool Contains(double value) => Math.Abs(value - Target) <= Tolerance * (1 + 1e-9);

    public override string ToString() => $"{Figures.Plain(Target)} ± {Figures.Plain(Tolerance)}";
}
