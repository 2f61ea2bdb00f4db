namespace ChamberLab.Analysis.Fitting;

internal delegate void Residuals(ReadOnlySpan<double> x, Span<double> residuals);

/// <summary>
/// Levenberg-Marquardt within a box, for a few variables of like scale. A variable whose bounds meet is fixed, which
/// profile intervals need and MathNet's minimiser, which maps bounds away through a sine, cannot leave an edge from.
/// </summary>
internal sealed class LeastSquares(Residuals function, int points)
{
    private const double Step = 1e-6;
    private const double LongestMove = 2;

    /// <summary>Moves <paramref name="x"/> to the nearest minimum, and gives the sum of squares there.</summary>
    public double Minimise(double[] x, double[] lower, double[] upper, double tolerance)
    {
        var size = x.Length;
        var (residuals, trialResiduals) = (new double[points], new double[points]);
        var (jacobian, trial, gradient, move) = (new double[size * points], new double[size], new double[size], new double[size]);
        var (normal, damped) = (new double[size, size], new double[size, size]);
        for (var i = 0; i < size; i++)
        {
            x[i] = Math.Clamp(x[i], lower[i], upper[i]);
        }

        var sum = SumOfSquares(x, residuals);
        var damping = 1e-4;
        for (var iteration = 0; iteration < 200; iteration++)
        {
            Linearise(x, lower, upper, residuals, jacobian, gradient, normal);
            var scale = Enumerable.Range(0, size).Max(i => normal[i, i]);
            double trialSum;
            do
            {
                if (!(scale > 0) || damping > 1e8)
                {
                    return sum;
                }

                Solve(normal, damping * scale, gradient, damped, move);
                var shorten = Math.Min(1, LongestMove / move.Max(Math.Abs));
                for (var i = 0; i < size; i++)
                {
                    trial[i] = Math.Clamp(x[i] - (move[i] * shorten), lower[i], upper[i]);
                }

                trialSum = SumOfSquares(trial, trialResiduals);
                damping = trialSum < sum ? Math.Max(damping / 10, 1e-14) : damping * 10;
            }
            while (!(trialSum < sum));

            // A short step under heavy damping says nothing about the distance left.
            var settled = sum - trialSum <= tolerance * sum && damping < 1e-7;
            trial.CopyTo(x, 0);
            (sum, residuals, trialResiduals) = (trialSum, trialResiduals, residuals);
            if (settled)
            {
                break;
            }
        }

        return sum;
    }

    public double SumOfSquares(ReadOnlySpan<double> x, Span<double> residuals)
    {
        function(x, residuals);
        return Dot(residuals, residuals);
    }

    // A variable that is fixed, or is pressed against its bound, gets a column of zeros and so stays where it is.
    private void Linearise(double[] x, double[] lower, double[] upper, double[] residuals, double[] jacobian, double[] gradient, double[,] normal)
    {
        for (var i = 0; i < x.Length; i++)
        {
            var column = jacobian.AsSpan(i * points, points);
            var at = x[i];
            if (lower[i] < upper[i])
            {
                x[i] = at + Step;
                function(x, column);
                x[i] = at;
                for (var p = 0; p < points; p++)
                {
                    column[p] = (column[p] - residuals[p]) / Step;
                }
            }

            gradient[i] = Dot(column, residuals);
            if ((at <= lower[i] && gradient[i] > 0) || (at >= upper[i] && gradient[i] < 0))
            {
                column.Clear();
                gradient[i] = 0;
            }

            for (var j = 0; j <= i; j++)
            {
                normal[i, j] = normal[j, i] = Dot(column, jacobian.AsSpan(j * points, points));
            }
        }
    }

    // (normal + damping·I)·move = gradient. The matrix is positive definite, so elimination needs no pivoting.
    private static void Solve(double[,] normal, double damping, double[] gradient, double[,] work, double[] move)
    {
        var size = move.Length;
        Array.Copy(normal, work, normal.Length);
        gradient.CopyTo(move, 0);
        for (var i = 0; i < size; i++)
        {
            work[i, i] += damping;
            for (var row = i + 1; row < size; row++)
            {
                var factor = work[row, i] / work[i, i];
                move[row] -= factor * move[i];
                for (var column = i; column < size; column++)
                {
                    work[row, column] -= factor * work[i, column];
                }
            }
        }

        for (var i = size - 1; i >= 0; i--)
        {
            for (var column = i + 1; column < size; column++)
            {
                move[i] -= work[i, column] * move[column];
            }

            move[i] /= work[i, i];
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
