using System.Globalization;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Pdf;
using OxyPlot;
using OxyPlot.Axes;
using PdfSharp.Drawing;

namespace ChamberLab.Reports.Charts;

/// <summary>The frame that all charts share: a quantity over the hours of a test.</summary>
internal static class Chart
{
    public static OxyColor Oxy(this XColor colour) => OxyColor.FromRgb(colour.R, colour.G, colour.B);

    public static PlotModel Over(double hours, Axis vertical, bool titleHours = true)
    {
        var chart = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 7.5,
            TextColor = Palette.Grey.Oxy(),
            Padding = new(0),
            PlotMargins = new(46, 5, 8, titleHours ? 30 : 16),
            PlotAreaBorderColor = Palette.Grey.Oxy(),
            PlotAreaBorderThickness = new(0.5),
        };
        var horizontal = new LinearAxis { Position = AxisPosition.Bottom, Minimum = 0, Maximum = hours, Title = titleHours ? "Time (h)" : null };
        if (hours is >= 24 and <= 200)
        {
            horizontal.MajorStep = hours > 60 ? 12 : 6;
        }

        vertical.Position = AxisPosition.Left;
        vertical.MajorGridlineStyle = LineStyle.Solid;
        foreach (var axis in new[] { horizontal, vertical })
        {
            axis.LabelFormatter = Figures.Plain;
            (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance, axis.AxisTitleDistance) = (2.5, 0, 2, axis == vertical ? 7 : 2);
            (axis.TicklineColor, axis.MajorGridlineColor, axis.MajorGridlineThickness) = (Palette.Rule.Oxy(), Palette.Rule.Oxy(), 0.3);
            chart.Axes.Add(axis);
        }

        return chart;
    }
}
