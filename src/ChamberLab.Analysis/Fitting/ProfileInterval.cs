using ChamberLab.Analysis.Models;
using MathNet.Numerics.Distributions;

namespace ChamberLab.Analysis.Fitting;

/// <summary>
/// 95 % intervals by the profile of the sum of squares: how far a parameter can move, with the others refitted, before the fit
/// is significantly worse. Sums of exponentials are too lopsided for value ± standard error.
/// </summary>
internal sealed class ProfileInterval(FitProblem problem, double[] best, double sum)
{
    private readonly double threshold = Threshold(sum, problem.Hours.Length - best.Length);

    public Estimate For(int parameter)
    {
        var value = best[parameter] <= problem.Lower[parameter] ? 0 : Math.Exp(best[parameter]);
        return new(value, Edge(parameter, -1) ?? 0, Edge(parameter, +1));
    }

    private static double Threshold(double sum, int freedom) => sum * (1 + (Math.Pow(StudentT.InvCDF(0, 1, freedom, 0.975), 2) / freedom));

    // Null where the parameter reaches its bound and the fit is still no worse.
    private double? Edge(int parameter, int direction)
    {
        var bound = direction < 0 ? problem.Lower[parameter] : problem.Upper[parameter];
        var inside = best;
        double outside;
        for (var step = 0.05; ; step = Math.Min(step * 2, 1.5))
        {
            if (inside[parameter] == bound)
            {
                return null;
            }

            outside = Math.Clamp(inside[parameter] + (direction * step), problem.Lower[parameter], problem.Upper[parameter]);
            if (Refit(inside, parameter, outside) is not { } moved)
            {
                break;
            }

            inside = moved;
        }

        while (Math.Abs(outside - inside[parameter]) > Math.Max(1e-7, 0.002 * Math.Min(1, Math.Abs(outside - best[parameter]))))
        {
            var middle = (outside + inside[parameter]) / 2;
            (inside, outside) = Refit(inside, parameter, middle) is { } moved ? (moved, outside) : (inside, middle);
        }

        return Math.Exp((outside + inside[parameter]) / 2);
    }

    private double[]? Refit(double[] from, int parameter, double value)
    {
        double[] x = [.. from], lower = [.. problem.Lower], upper = [.. problem.Upper];
        lower[parameter] = upper[parameter] = value;
        if (EmissionModel.IsRate(parameter) && x.Length == 4)
        {
            // k1 stays the faster rate.
            (upper[3], lower[1]) = parameter == 1 ? (value, lower[1]) : (upper[3], value);
        }

        return problem.Solver.Minimise(x, lower, upper, 1e-6) <= threshold ? x : null;
    }
}
