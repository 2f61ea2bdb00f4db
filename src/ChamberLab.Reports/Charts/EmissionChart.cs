using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Pdf;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ChamberLab.Reports.Charts;

/// <summary>An analyte's measured points with its fitted curves.</summary>
internal static class EmissionChart
{
    public static PlotModel Concentrations(EmissionSeries series, double hours)
    {
        var points = Plottable(series, point => point.Concentration.Value);
        var top = points.Select(point => point.Y).DefaultIfEmpty(1).Max() * 1.2;
        var chart = Frame(hours, new LinearAxis { Title = "Concentration (µg/m³)", Minimum = 0, Maximum = top, IntervalLength = 25 });
        foreach (var (rank, fit) in series.Fits.Index())
        {
            chart.Series.Add(Curve(fit, rank, fit.ConcentrationAt, hours));
        }

        chart.Series.Add(Dots("Measured", points));
        return chart;
    }

    /// <summary>On a logarithmic axis, where the late points that decide can be read.</summary>
    public static PlotModel EmissionFactors(EmissionSeries series, double hours, Limit? limit, double decidingHours)
    {
        var points = Plottable(series, point => point.SteadyState?.Value);
        var shown = points.Select(point => point.Y).Concat(limit is null ? [] : [limit.EmissionFactor]).DefaultIfEmpty(1).ToList();
        var (low, high) = (Math.Floor(Math.Log10(shown.Min() / 1.2)), Math.Ceiling(Math.Log10(shown.Max() * 1.2)));
        var chart = Frame(hours, new LogarithmicAxis { Title = "Emission factor (µg/(m²·h))", Minimum = Math.Pow(10, low), Maximum = Math.Pow(10, high), IntervalLength = 25 });
        if (series.Fits is [var best, ..])
        {
            chart.Series.Add(Curve(best, 0, time => Math.Max(best.EmissionFactorAt(time), Math.Pow(10, low - 1)), hours));
        }

        if (limit is not null)
        {
            var line = new LineSeries { Title = $"Limit at {Figures.Hours(decidingHours)} h", Color = Palette.Red.Oxy(), StrokeThickness = 0.8, LineStyle = LineStyle.Dash };
            line.Points.AddRange([new(0, limit.EmissionFactor), new(hours * 2, limit.EmissionFactor)]);
            chart.Series.Add(line);
        }

        var profile = Dots("Time-profile", Plottable(series, point => point.Profile));
        (profile.MarkerFill, profile.MarkerStroke, profile.MarkerStrokeThickness) = (OxyColors.White, Palette.Grey.Oxy(), 0.6);
        chart.Series.Add(profile);
        chart.Series.Add(Dots("Steady-state", points));
        return chart;
    }

    private static PlotModel Frame(double hours, Axis vertical)
    {
        var chart = Chart.Over(hours * 1.02, vertical);
        chart.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopRight,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 7.5,
            LegendPadding = 0,
            LegendMargin = 2,
            LegendItemSpacing = 14,
        });
        return chart;
    }

    private static List<ScatterPoint> Plottable(EmissionSeries series, Func<EmissionPoint, double?> value) =>
        [.. series.Points.Where(point => value(point) > 0).Select(point => new ScatterPoint(point.Hours, value(point)!.Value))];

    private static ScatterSeries Dots(string title, List<ScatterPoint> points)
    {
        var dots = new ScatterSeries { Title = title, MarkerType = MarkerType.Circle, MarkerSize = 1.9, MarkerFill = Palette.Ink.Oxy() };
        dots.Points.AddRange(points);
        return dots;
    }

    private static FunctionSeries Curve(ModelFit fit, int rank, Func<double, double> value, double hours) =>
        new(value, 0, hours, 400, $"{fit.Model} model")
        {
            Color = (rank == 0 ? Palette.Blue : Palette.Amber).Oxy(),
            StrokeThickness = rank == 0 ? 1.2 : 0.7,
            LineStyle = rank == 0 ? LineStyle.Solid : LineStyle.Dash,
            MinimumSegmentLength = 0.5,
        };
}
