using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Pdf;
using PdfSharp.Drawing;

namespace ChamberLab.Reports.Sections;

/// <summary>What the customer reads: the result, the item, the test and who authorised it.</summary>
internal static class FirstPage
{
    public static void Write(Sheet sheet, TestReport report, RunConditions conditions)
    {
        sheet.Y = 44;
        sheet.Paragraph(report.Laboratory.Name, Style.Heading);
        sheet.Y -= 4;
        sheet.Paragraph(report.Laboratory.Address ?? "", Style.Label);
        sheet.Rule(Palette.Blue, 1.2);
        sheet.Y += 10;
        sheet.Graphics.Write($"No. {report.Number}", new Style(11, Palette.Ink, Bold: true), Sheet.Left + Sheet.Width, sheet.Y + 3, 1);
        sheet.Graphics.Write($"Issued {report.Clock(report.Issued)[..10]}", Style.Label, Sheet.Left + Sheet.Width, sheet.Y + 30, 1);
        sheet.Paragraph("Emission test report", new Style(20, Palette.Ink, Bold: true));
        sheet.Y -= 2;
        sheet.Paragraph("Volatile organic compounds, by the small chamber method", Style.Label);
        sheet.Y += 4;
        if (report.Demonstration)
        {
            sheet.Panel(Palette.Amber, ("Demonstration. This report comes from simulated equipment, and certifies no product.", new Style(9, Palette.Amber, Bold: true)));
        }

        WriteVerdict(sheet, report, conditions);
        WriteItemAndTest(sheet, report);
        WriteSignatures(sheet);
    }

    private static void WriteVerdict(Sheet sheet, TestReport report, RunConditions conditions)
    {
        var (verdict, scheme, name) = (report.Verdict, report.Plan.Scheme, report.Specimen.Name);
        var (colour, word, sentence) = (scheme, verdict.Outcome) switch
        {
            (null, _) when conditions.Faults.Count > 0 => (Palette.Amber, "TEST NOT VALID", string.Join('\n', conditions.Faults)),
            (null, _) => (Palette.Blue, "MEASURED VALUES", "No statement of conformity was asked for."),
            (_, Outcome.Pass) => (Palette.Green, "PASS", $"{name} meets the limits of {scheme.Name}."),
            (_, Outcome.Fail) => (Palette.Red, "FAIL", $"{name} does not meet the limits of {scheme.Name}."),
            _ => (Palette.Amber, "NO VERDICT", $"{name} cannot be judged under {scheme.Name}.\n{string.Join('\n', verdict.Reasons)}"),
        };
        sheet.Panel(colour, (word, new Style(17, colour, Bold: true)), (sentence, Style.Body with { Size = 10 }));
        if (scheme is null)
        {
            sheet.Table(
                [new("Analyte", 2), new("Last sample (h)", 1, true), new("Concentration (µg/m³)", 1.4, true), new("Emission factor (µg/(m²·h))", 1.6, true)],
                report.Results.Series.Select(series => new[]
                {
                    series.Analyte, Figures.Hours(series.Points[^1].Hours), series.Points[^1].Concentration.ToString(), series.Points[^1].SteadyState?.ToString() ?? Figures.Absent,
                }));
        }
        else
        {
            sheet.Table(
                [new("Analyte", 1.6), new("Sampled at (h)", 1, true), new("Emission factor (µg/(m²·h))", 1.7, true), new("Limit (µg/(m²·h))", 1.2, true), new("Result", 0.9, true)],
                verdict.Findings.Select(finding => new[]
                {
                    Capital(finding.Analyte), finding.Hours is { } hours ? Figures.Hours(hours) : Figures.Absent, Factor(finding), Figures.Plain(finding.Limit),
                    finding.Outcome switch { Outcome.Pass => "Pass", Outcome.Fail => "Fail", _ => "No verdict" },
                }));
            sheet.Paragraph(
                "Decision rule: simple acceptance (ILAC G8). A result passes if the unrounded measured value is at or below the limit. The uncertainty, given with each result, is not taken into account.",
                Style.Small);
        }

        if (report.Results.Checks.Count(check => !check.Passed) is > 0 and var failed)
        {
            sheet.Paragraph($"Some results are flagged: {failed} of {report.Results.Checks.Count} quality checks failed. See Quality control.", Style.Small);
        }

        var (excursions, gaps) = (conditions.Summaries.Sum(one => one.Excursions.Count), conditions.Summaries.Sum(one => one.Gaps.Count));
        if (excursions + gaps + report.Deviations.Count > 0)
        {
            (int Count, string One, string Many)[] kinds =
                [(excursions, "excursion from a band", "excursions from a band"), (gaps, "gap in the record", "gaps in the record"), (report.Deviations.Count, "deviation", "deviations")];
            sheet.Paragraph($"Section 3 lists {string.Join(" and ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count} {(kind.Count == 1 ? kind.One : kind.Many)}"))}.", Style.Small);
        }
    }

    // A failing 190.04 must not print as the limit of 190.0.
    private static string Factor(Finding finding) => finding.EmissionFactor switch
    {
        { Value: { } value } when finding.Outcome == Outcome.Fail =>
            Figures.Significant(value, Enumerable.Range(4, 10).FirstOrDefault(digits => Figures.Significant(value, digits) != Figures.Significant(finding.Limit, digits), 4)),
        { } factor => factor.ToString(),
        null => Figures.Absent,
    };

    private static void WriteItemAndTest(Sheet sheet, TestReport report)
    {
        var (specimen, plan) = (report.Specimen, report.Plan);
        sheet.Section("Item tested");
        sheet.Facts(("Specimen", specimen.Name), ("Product", specimen.Product), ("Customer", specimen.Customer), ("Batch", specimen.Batch), ("Preparation", specimen.Preparation));
        sheet.Section("Test");
        sheet.Facts(
            ("Method", plan.Method.Name),
            ("Period", $"{report.Clock(plan.Start)} to {report.Clock(report.End)} ({report.Zone.Id}), {Figures.Hours(plan.HoursAt(report.End))} h"),
            ("Chamber", $"{report.Chamber}, {Figures.Plain(plan.VolumeLitres)} L"),
            ("Area and loading", $"{Figures.Plain(plan.AreaM2)} m², {Figures.Significant(plan.Loading, 3)} m²/m³"),
            ("Set conditions", string.Join(", ", plan.Method.Bands.Select(band => $"{band.Value} {(band.Key == Quantity.AirChanges ? "air changes per hour" : band.Key.Unit())}"))),
            ("Air samples", $"{report.Samples.Count(one => one.Sample.Kind == Analysis.Quantitation.SampleKind.Air)}"),
            ("TVOC", report.Results.TvocBasis is { } basis ? Capital(basis) : null));
    }

    // "o-xylene" keeps its small prefix.
    private static string Capital(string text) => text is [_, >= 'a' and <= 'z', ..] ? char.ToUpperInvariant(text[0]) + text[1..] : text;

    private static void WriteSignatures(Sheet sheet)
    {
        sheet.Need(86);
        sheet.Y = Math.Max(sheet.Y + 38, Sheet.Bottom - 48);
        foreach (var (i, role) in ((string[])["Tested by", "Reviewed by", "Authorised by"]).Index())
        {
            var x = Sheet.Left + (i * 170);
            sheet.Graphics.DrawLine(new XPen(Palette.Ink, 0.5), x, sheet.Y, x + 151, sheet.Y);
            sheet.Graphics.Write($"{role} (name, signature, date)", Style.Small, x, sheet.Y + 2);
        }

        sheet.Y += 22;
        sheet.Paragraph(
            "The results concern only the item tested, as received. The product and batch are as the customer stated them. "
            + "This report is valid only when signed, and may be reproduced only in full.",
            Style.Small);
    }
}
