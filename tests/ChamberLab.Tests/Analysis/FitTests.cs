using System.Text.Json.Nodes;
using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Instruments.Tables;
using ChamberLab.Tests.Support;
using static ChamberLab.Tests.Support.Given;

namespace ChamberLab.Tests.Analysis;

public class FitTests
{
    private static readonly double[] Schedule = [.. Method.SamplingHours.Where(hours => hours <= 48)];

    public static TheoryData<string> Measurements => ["E-1", "E-3", "C-1", "C-2", "A-1"];

    [Theory]
    [MemberData(nameof(Measurements))]
    public void Reaches_the_optimum_that_SciPy_found_from_60_starts(string name)
    {
        var optima = JsonNode.Parse(File.ReadAllText(Repository.Fixture("scipy-optima.json")))![name]!;

        var fits = Fit(Published(name), Weights.Equal).Fits;

        Assert.Equal(2, fits.Count);
        Assert.All(fits, fit =>
        {
            Near(optima[fit.Model]!["sse"].Number(), fit.Statistics.Sse, 1e-5);
            Near(optima[fit.Model]!["nmse"].Number(), fit.Statistics.Nmse, 1e-3);
        });
    }

    [Theory]
    [InlineData(Weights.Equal)]
    [InlineData(Weights.Relative)]
    public void Recovers_random_sources_from_a_numerical_solution_of_the_mass_balance(Weights weights)
    {
        var random = new Random(1);
        for (var i = 0; i < 15; i++)
        {
            var (r1, k1, r2, k2) = (500 + (5000 * random.NextDouble()), 0.1 + random.NextDouble(), 20 + (200 * random.NextDouble()), 0.003 + (0.03 * random.NextDouble()));

            var best = Fit(Integrate(t => (r1 * Math.Exp(-k1 * t)) + (r2 * Math.Exp(-k2 * t))), weights).Fits[0];

            Assert.Equal("double-exponential", best.Model);
            Assert.All(new[] { ("r1", r1), ("k1", k1), ("r2", r2), ("k2", k2) }, truth => Near(truth.Item2, best.Parameters[truth.Item1].Value, 1e-3));
        }
    }

    [Fact]
    public void A_decay_as_fast_as_the_air_change_is_an_ordinary_case()
    {
        var best = Fit(Integrate(t => 1000 * Math.Exp(-0.5 * t)), Weights.Equal).Fits[0];

        Assert.Equal("first-order", best.Model);
        Near(0.5, best.Parameters["k"].Value, 1e-5);
        Near(1000 * 0.4 * 4 * Math.Exp(-2), best.ConcentrationAt(4), 1e-5);
    }

    [Fact]
    public void Intervals_hold_the_truth_about_95_times_in_100()
    {
        var (random, exact) = (new Random(2), Integrate(t => 2000 * Math.Exp(-0.08 * t)));

        var held = Enumerable.Range(0, 200).Count(_ =>
            Fit(exact.Select(point => (point.Hours, point.Concentration * Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 0.1)))), Weights.Relative, "first-order")
                .Fits[0].Parameters["k"] is var k && k.Low <= 0.08 && 0.08 <= k.High);

        // Three standard deviations of the binomial around 190.
        Assert.InRange(held, 181, 199);
    }

    [Fact]
    public void A_model_needs_more_points_than_it_has_parameters()
    {
        var series = Fit([(1, 900), (4, 1100), (24, 150)], Weights.Relative);

        Assert.Equal("first-order", Assert.Single(series.Fits).Model);
        Assert.Contains(series.Notes, note => note.Contains("double-exponential model is not fitted"));
    }

    [Fact]
    public void Emission_factors_do_not_depend_on_the_order_of_the_points()
    {
        var points = Fit([(4, 60), (1, 100), (2, 120)], Weights.Equal).Points;

        // Slopes of 100, 20 and -30 per hour; N = 0.5, L = 0.4.
        Assert.Equal([125, 150, 75], points.Select(point => point.SteadyState?.Value));
        Near((((100 + 20) / 2.0) + 50) / 0.4, points[0].Profile);
        Near((((20 - 30) / 2.0) + 60) / 0.4, points[1].Profile);
        Assert.Null(points[2].Profile);
    }

    [Fact]
    public void A_forecast_follows_a_power_law_holds_a_plateau_and_needs_four_points()
    {
        double[] hours = [.. Schedule.Where(hour => hour <= 24)];

        var decaying = Forecast.Of(Points(hours.Select(t => (t, 1000 * Math.Pow(t, -1.5)))), 48)!;

        Near(1000 * Math.Pow(48, -1.5), decaying.Concentration, 0.1);
        Assert.InRange(1000 * Math.Pow(48, -1.5), decaying.Low, decaying.High);
        Near(30, Forecast.Of(Points(hours.Select(t => (t, 30.0))), 48)!.Concentration, 1e-6);
        Assert.Null(Forecast.Of(Points([(1, 9), (2, 8), (3, 7)]), 48));
    }

    // The figures in docs/calculations.md come from this test's output.
    [Fact]
    public void Forecasts_of_the_published_series_beat_the_last_value_and_cover_the_truth()
    {
        var trials = (
            from series in Measurements.Select<string, List<(double Hours, double Concentration)>>(Published)
            from target in series.Where(point => point.Hours is 48 or 96)
            from cut in series.Where(point => point.Hours >= target.Hours / 4 && point.Hours <= target.Hours * 5 / 6)
            select (Truth: target.Concentration, Last: cut.Concentration, Forecast: Forecast.Of(Points(series.Where(point => point.Hours <= cut.Hours)), target.Hours)!)).ToList();

        var error = trials.Sum(one => Math.Abs(Math.Log(one.Forecast.Concentration / one.Truth))) / trials.Sum(one => Math.Abs(Math.Log(one.Last / one.Truth)));
        var covered = trials.Average(one => one.Forecast.Low <= one.Truth && one.Truth <= one.Forecast.High ? 1 : 0);
        Console.WriteLine($"Forecast: {trials.Count} trials, error ratio {error:F2}, covered {covered:P0}");

        Assert.InRange(error, 0, 0.8);
        Assert.InRange(covered, 0.8, 1);
    }

    private static List<(double Hours, double Concentration)> Published(string name) =>
        [.. SeriesTable.Read(UserFile.Text(Repository.File("examples", "series", $"{name}.csv")), name).Series[0].Points.Select(point => (point.Hours, point.Concentration.Detected))];

    private static IEnumerable<EmissionPoint> Points(IEnumerable<(double Hours, double Concentration)> points) =>
        points.Select(point => new EmissionPoint(point.Hours, Measured.Exactly(point.Concentration), 0.5));

    private static EmissionSeries Fit(IEnumerable<(double Hours, double Concentration)> points, Weights weights, params string[] models) =>
        EmissionSeries.Of("TVOC", Points(points), 0.5, 0.4, models.Length > 0 ? models : ModelFit.Models, weights);

    // Runge-Kutta on dC/dt = L·R − N·C, so that nothing is shared with the closed forms under test.
    private static List<(double Hours, double Concentration)> Integrate(Func<double, double> emission)
    {
        const double Step = 0.01;
        var (c, levels) = (0.0, new List<double> { 0 });
        for (var i = 0; i < 4800; i++)
        {
            var t = i * Step;
            var a = Slope(t, c);
            var b = Slope(t + (Step / 2), c + (a * Step / 2));
            var d = Slope(t + (Step / 2), c + (b * Step / 2));
            levels.Add(c += Step * (a + (2 * b) + (2 * d) + Slope(t + Step, c + (d * Step))) / 6);
        }

        return [.. Schedule.Select(hours => (hours, levels[(int)Math.Round(hours / Step)]))];

        double Slope(double t, double level) => (0.4 * emission(t)) - (0.5 * level);
    }
}
