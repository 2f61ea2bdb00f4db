using ChamberLab.Analysis.Models;

namespace ChamberLab.Analysis.Fitting;

/// <summary>One model against one series. The variables are the logarithms of the parameters, which keeps these positive.</summary>
internal sealed class FitProblem
{
    // A half-life of 79,000 years: zero for every purpose.
    private const double SlowestRate = 1e-9;

    public FitProblem(EmissionModel model, Chamber chamber, double[] hours, double[] observed, Weights weights)
    {
        (Model, Chamber, Hours, Observed, Weights) = (model, chamber, hours, observed, weights);

        // A faster term is spent before the first sample, and the data can then tell only its mass r/k.
        FastestRate = (40 / hours.Min()) + (2 * chamber.AirChanges);
        var typical = observed.Max() * (chamber.AirChanges + (1 / hours.Max())) / chamber.Loading;
        var indices = Enumerable.Range(0, model.Parameters.Count).ToList();
        Lower = [.. indices.Select(i => Math.Log(EmissionModel.IsRate(i) ? SlowestRate : typical * 1e-12))];
        Upper = [.. indices.Select(i => Math.Log(EmissionModel.IsRate(i) ? FastestRate : typical * 1e12))];
        Solver = new(Residuals, hours.Length);
    }

    public EmissionModel Model { get; }

    public Chamber Chamber { get; }

    public double[] Hours { get; }

    public double[] Observed { get; }

    public Weights Weights { get; }

    public double FastestRate { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public LeastSquares Solver { get; }

    public double Residual(int point, double predicted) =>
        Weights == Weights.Equal ? predicted - Observed[point] : Math.Log(Math.Max(predicted / Observed[point], 1e-300));

    private void Residuals(ReadOnlySpan<double> x, Span<double> residuals)
    {
        Span<double> parameters = stackalloc double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            parameters[i] = Math.Exp(x[i]);
        }

        for (var point = 0; point < Hours.Length; point++)
        {
            residuals[point] = Residual(point, EmissionModel.Concentration(parameters, Chamber, Hours[point]));
        }
    }
}
