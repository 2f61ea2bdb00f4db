using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

internal static class EmissionTables
{
    private static readonly string[] Titles = [">Hours", ">µg/m³", ">Steady-state µg/(m²·h)", ">Time-profile µg/(m²·h)", ">U (k = 2)", "Flags"];

    public static void Print(Terminal terminal, EmissionSeries series)
    {
        terminal.Line(series.Analyte);

        // Only a run's points have an uncertainty and flags.
        var shown = series.Points.Any(point => point.Window is not null) ? 6 : 4;
        terminal.Table(
            Titles[..shown],
            series.Points.Select(point => new[]
            {
                Figures.Hours(point.Hours), point.Concentration.ToString(), point.SteadyState?.ToString(), Figures.Significant(point.Profile), Figures.Significant(point.ExpandedUncertainty, 2), point.Marks,
            }[..shown]));
        foreach (var (rank, fit) in series.Fits.Index())
        {
            var statistics = fit.Statistics;
            terminal.Line();
            terminal.Line($"{fit.Model}{(rank == 0 && series.Fits.Count > 1 ? " (best)" : "")}: {fit.Equation()}");
            terminal.Table(
                ["Parameter", ">Value", "95 % interval", "Unit"],
                fit.Parameters.Select(parameter => new[] { parameter.Key, Figures.Significant(parameter.Value.Value, 5), parameter.Value.Interval(), ModelFit.UnitOf(parameter.Key) }));
            terminal.Line($"NMSE {Figures.Significant(statistics.Nmse)}, r {Figures.Fixed(statistics.Correlation, 3)}, SSE {Figures.Significant(statistics.Sse)}. "
                + (statistics.Adequate ? "Adequate by ASTM D5157." : $"Not adequate by ASTM D5157: {string.Join(", ", statistics.Failed)}."));
        }

        foreach (var note in series.Notes)
        {
            terminal.Line($"Note: {note}");
        }
    }
}
