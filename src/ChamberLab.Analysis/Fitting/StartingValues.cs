using ChamberLab.Analysis.Models;
using MathNet.Numerics;

namespace ChamberLab.Analysis.Fitting;

/// <summary>
/// Finds the valleys of the sum of squares. For given rates the best amplitudes are a linear problem,
/// so a grid over the rates alone covers the whole of the parameter space.
/// </summary>
internal static class StartingValues
{
    private const int GridSize = 32;
    private const int MostStarts = 6;

    public static IEnumerable<double[]> For(FitProblem problem)
    {
        double[] rates = [Math.Exp(problem.Lower[1]), .. Generate.LogSpaced(GridSize - 1, Math.Log10(0.02 / problem.Hours.Max()), Math.Log10(problem.FastestRate / 4))];
        var responses = rates.Select(k => problem.Hours.Select(t => EmissionModel.Response(k, problem.Chamber, t)).ToArray()).ToArray();
        var leftover = problem.Hours.Select(t => EmissionModel.Leftover(problem.Chamber, t)).ToArray();
        var target = problem.Observed.Zip(leftover, (c, left) => c - left).ToArray();
        var weights = problem.Observed.Select(c => problem.Weights == Weights.Equal ? 1 : 1 / (c * c)).ToArray();
        var single = problem.Model.Parameters.Count == 2;

        var grid = new Dictionary<(int Fast, int Slow), (double Sum, double[] X)>();
        for (var fast = 0; fast < GridSize; fast++)
        {
            for (var slow = 0; slow < (single ? 1 : fast); slow++)
            {
                var (a, b) = (responses[fast], responses[slow]);
                var (r1, r2) = single ? (Amplitude(a), 0) : Amplitudes(a, b);
                double sum = 0;
                for (var i = 0; i < a.Length; i++)
                {
                    var residual = problem.Residual(i, leftover[i] + (r1 * a[i]) + (r2 * b[i]));
                    sum += residual * residual;
                }

                // A term of nothing has no gradient in its logarithm, so it starts small instead.
                var least = Math.Max(r1, r2) * 1e-3;
                double[] start = single ? [r1, rates[fast]] : [Math.Max(r1, least), rates[fast], Math.Max(r2, least), rates[slow]];
                grid[(fast, slow)] = (sum, Array.ConvertAll(start, Math.Log));
            }
        }

        return grid.OrderBy(cell => !IsValley(cell.Key)).ThenBy(cell => cell.Value.Sum).Take(MostStarts).Select(cell => cell.Value.X);

        bool IsValley((int Fast, int Slow) at) =>
            Enumerable.Range(0, 9).All(i => !grid.TryGetValue((at.Fast + (i / 3) - 1, at.Slow + (i % 3) - 1), out var other) || other.Sum >= grid[at].Sum);

        double Dot(double[] a, double[] b)
        {
            double sum = 0;
            for (var i = 0; i < a.Length; i++)
            {
                sum += weights[i] * a[i] * b[i];
            }

            return sum;
        }

        double Amplitude(double[] a) => Dot(a, target) / Dot(a, a) is > 0 and < double.MaxValue and var r ? r : 0;

        (double, double) Amplitudes(double[] a, double[] b)
        {
            var (aa, ab, bb, ay, by) = (Dot(a, a), Dot(a, b), Dot(b, b), Dot(a, target), Dot(b, target));
            var determinant = (aa * bb) - (ab * ab);
            var (r1, r2) = (((ay * bb) - (by * ab)) / determinant, ((by * aa) - (ay * ab)) / determinant);
            return determinant > 1e-12 * aa * bb && r1 >= 0 && r2 >= 0 ? (r1, r2)
                : Amplitude(a) * ay > Amplitude(b) * by ? (Amplitude(a), 0) : (0, Amplitude(b));
        }
    }
}
