using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Charts;
using ChamberLab.Reports.Pdf;

namespace ChamberLab.Reports.Sections;

/// <summary>Charts, models and results for each analyte that is judged, then the results of the others.</summary>
internal static class EmissionSection
{
    public static void Write(Sheet sheet, TestReport report)
    {
        var (plan, scheme) = (report.Plan, report.Plan.Scheme);
        var hours = Math.Max(plan.HoursAt(report.End), 0.01);
        var main = report.Results.Series.Where(series => scheme?.Limits.Any(limit => limit.Analyte == series.Analyte) ?? series.Analyte == CompoundList.Tvoc).ToList();
        main = main.Count > 0 ? main : [.. report.Results.Series.Take(5)];
        foreach (var series in main)
        {
            var detected = series.Points.Any(point => point.Concentration.Value > 0);
            sheet.Section($"Emission of {series.Analyte}", detected ? 340 : 60);
            if (detected)
            {
                PdfCanvas.Draw(sheet, EmissionChart.Concentrations(series, hours), 168);
                PdfCanvas.Draw(sheet, EmissionChart.EmissionFactors(series, hours, scheme?.Limits.FirstOrDefault(limit => limit.Analyte == series.Analyte), scheme?.Hours ?? 0), 168);
                WriteModels(sheet, series);
            }

            var deciding = report.Verdict.Findings.FirstOrDefault(finding => finding.Analyte == series.Analyte)?.Hours;
            sheet.Subheading(deciding is null ? "Results" : "Results (the deciding one in bold)");
            sheet.Table(
                [
                    new("Time\n(h)", 0.6, true), new("", 0.15), new("Tube", 1.4), new("Air changes\n(1/h)", 1.05, true), new("Concentration\n(µg/m³)", 1.25, true),
                    new("Emission factor,\nsteady-state\n(µg/(m²·h))", 1.35, true), new("Uncertainty\n(k = 2)", 1.05, true), new("Emission factor,\ntime-profile\n(µg/(m²·h))", 1.35, true), new("Flags", 0.65),
                ],
                series.Points.Select(point => new[]
                {
                    Figures.Hours(point.Hours), "", point.Tubes, Figures.Fixed(point.AirChanges, 3), point.Concentration.ToString(),
                    point.SteadyState?.ToString() ?? Figures.Absent, Uncertainty(point), Figures.Significant(point.Profile), point.Marks,
                }),
                row => series.Points[row].Hours == deciding);
        }

        WriteOthers(sheet, [.. report.Results.Series.Except(main)]);
    }

    private static string Uncertainty(EmissionPoint point) => point.ExpandedUncertainty is { } expanded ? $"± {Figures.Significant(expanded, 2)}" : Figures.Absent;

    private static void WriteModels(Sheet sheet, EmissionSeries series)
    {
        sheet.Subheading(series.Fits.Count > 1 ? "The best source models, in order of AICc" : "Source model");
        if (series.Fits.Count > 0)
        {
            sheet.Table(
                [new("Model", 2.3), new("Parameters (95 % interval)", 2.9), new("NMSE", 0.7, true), new("r", 0.6, true), new("ASTM D5157", 1.15, true)],
                series.Fits.Select(fit => new[]
                {
                    $"{fit.Model}\n{fit.Equation}",
                    string.Join('\n', fit.Parameters.Select(parameter => $"{parameter.Key} = {Figures.Significant(parameter.Value.Value)} {fit.UnitOf(parameter.Key)} ({parameter.Value.Interval()})")),
                    Figures.Significant(fit.Statistics.Nmse, 3),
                    Figures.Fixed(fit.Statistics.Correlation, 3),
                    fit.Statistics.Adequacy,
                }));
        }

        sheet.Paragraph(string.Join(' ', ["The models describe the decay, and take no part in a verdict.", .. series.Notes]), Style.Small);
    }

    private static void WriteOthers(Sheet sheet, List<EmissionSeries> others)
    {
        if (others.Count == 0)
        {
            return;
        }

        sheet.Section("Other analytes");
        sheet.Paragraph("Steady-state emission factors in µg/(m²·h), with their expanded uncertainty and any flags.");
        foreach (var group in others.Chunk(5))
        {
            sheet.Table(
                [new("Time (h)", 0.7, true), .. group.Select(series => new Column(series.Analyte, 1, true))],
                group.SelectMany(series => series.Points.Select(point => point.Hours)).Distinct().Order().Select(hours => (string[])
                [
                    Figures.Hours(hours),
                    .. group.Select(series => series.Points.FirstOrDefault(point => point.Hours == hours) is { SteadyState: { } factor } point
                        ? $"{(point.ExpandedUncertainty is { } expanded ? Figures.PlusMinus(factor.Detected, expanded) : factor)} {point.Marks}".TrimEnd()
                        : Figures.Absent),
                ]));
        }
    }
}
