using MathNet.Numerics;

namespace ChamberLab.Analysis.Emission;

/// <summary>The measurement expected at a later hour, with its 90 % interval, in µg/m³. It is advice, and never decides a verdict.</summary>
public sealed record Forecast(double Hours, double Concentration, double Low, double High)
{
    public const int LeastPoints = 4;

    /// <summary>
    /// Carries on the power law of the last three quarters of the time so far; a sum of exponentials extrapolates far worse.
    /// Null without enough detected points up to that hour.
    /// </summary>
    public static Forecast? Of(IEnumerable<EmissionPoint> points, double hours)
    {
        var known = points.Where(point => point.Hours > 0 && point.Hours <= hours && point.Concentration.Value > 0).GroupBy(point => point.Hours).OrderBy(time => time.Key)
            .Select(time => (Hours: time.Key, Log: time.Average(point => Math.Log(point.Concentration.Detected)))).ToList();
        if (known.Count < LeastPoints)
        {
            return null;
        }

        var last = known[^1].Hours;
        var recent = known.TakeLast(Math.Max(LeastPoints, known.Count(point => point.Hours >= last / 4))).Select(point => (X: Math.Log(point.Hours / last), Y: point.Log)).ToList();
        var (intercept, slope) = Fit.Line([.. recent.Select(point => point.X)], [.. recent.Select(point => point.Y)]);
        var scatter = recent.Sum(point => Math.Pow(point.Y - intercept - (slope * point.X), 2)) / (recent.Count - 2);
        var middle = recent.Average(point => point.X);

        // A rise is not carried on, and a slope that is small or uncertain shrinks towards a plateau.
        var doubt = (scatter / recent.Sum(point => Math.Pow(point.X - middle, 2))) + (0.3 * 0.3);
        var trend = Math.Min(slope, 0) * slope * slope / ((slope * slope) + doubt);
        var level = recent.Sum(point => (point.Y - (trend * point.X)) * Math.Exp(4 * point.X)) / recent.Sum(point => Math.Exp(4 * point.X));

        // Scatter, a floor of 3 % for the GC, and the chance that the slope changes on the way.
        var reach = Math.Log(hours / last);
        var spread = 1.645 * Math.Sqrt((scatter * (1 + (4.0 / recent.Count))) + (0.03 * 0.03) + Math.Pow(reach * (0.35 - (0.2 * trend)), 2));
        var expected = level + (trend * reach);
        return double.IsFinite(Math.Exp(expected + spread)) ? new(hours, Math.Exp(expected), Math.Exp(expected - spread), Math.Exp(expected + spread)) : null;
    }
}
