using ChamberLab.Analysis.Models;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Fitting;

/// <summary>A parameter with its 95 % interval. <paramref name="High"/> is null where the data set no upper bound.</summary>
public sealed record Estimate(double Value, double Low, double? High)
{
    public bool Determined => Low > 0 && High is not null;

    public string Interval() => $"{Figures.Significant(Low, 3)} to {(High is null ? "unbounded" : Figures.Significant(High, 3))}";
}

/// <summary>A source model, fitted to concentrations through the chamber's mass balance.</summary>
public sealed record ModelFit(string Model, Chamber Chamber, IReadOnlyDictionary<string, Estimate> Parameters, FitStatistics Statistics)
{
    public static IReadOnlyList<string> Models { get; } = [.. EmissionModel.All.Select(model => model.Name)];

    public static string UnitOf(string parameter) => parameter.StartsWith('k') ? "1/h" : "µg/(m²·h)";

    public string Equation() => EmissionModel.Named(Model).Equation;

    /// <summary>µg/m³.</summary>
    public double ConcentrationAt(double hours) => EmissionModel.Concentration(Values(), Chamber, hours);

    /// <summary>µg/(m²·h).</summary>
    public double EmissionFactorAt(double hours) => EmissionModel.EmissionFactor(Values(), hours);

    /// <summary>Needs more points than the model has parameters, all after the start, and one at least above zero.</summary>
    internal static ModelFit Of(FitProblem problem)
    {
        var (sum, x) = StartingValues.For(problem)
            .Select(start => (Sum: problem.Solver.Minimise(start, problem.Lower, problem.Upper, 1e-12), X: start))
            .MinBy(end => end.Sum);
        if (x.Length == 4 && x[1] < x[3])
        {
            x = [x[2], x[3], x[0], x[1]];
        }

        // The solver only creeps towards zero in a logarithm: take the bound where it is as good.
        var scratch = new double[problem.Hours.Length];
        for (var i = x.Length - 1; i >= 0; i--)
        {
            double[] atZero = [.. x];
            atZero[i] = problem.Lower[i];
            var keepsOrder = x.Length == 2 || atZero[1] >= atZero[3];
            x = keepsOrder && problem.Solver.SumOfSquares(atZero, scratch) <= sum * (1 + 1e-9) ? atZero : x;
        }

        var intervals = new ProfileInterval(problem, x, sum);
        var values = Array.ConvertAll(x, Math.Exp);
        var predicted = Array.ConvertAll(problem.Hours, hours => EmissionModel.Concentration(values, problem.Chamber, hours));
        return new(
            problem.Model.Name,
            problem.Chamber,
            problem.Model.Parameters.Index().ToDictionary(parameter => parameter.Item, parameter => intervals.For(parameter.Index)),
            FitStatistics.Of(problem.Observed, predicted, sum, x.Length));
    }

    private double[] Values() => [.. EmissionModel.Named(Model).Parameters.Select(name => Parameters[name].Value)];
}
