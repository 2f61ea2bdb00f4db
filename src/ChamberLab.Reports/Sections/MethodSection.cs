using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Pdf;

namespace ChamberLab.Reports.Sections;

/// <summary>How the numbers were worked out, and from which samples and files.</summary>
internal static class MethodSection
{
    public static void Write(Sheet sheet, TestReport report)
    {
        var plan = report.Plan;
        sheet.Section("Calculation");
        sheet.Bullets(
        [
            "Concentration C is the mass on the tube, as the chromatograph reported it or from the calibration line, divided by the air volume sampled. Volumes and flows are at 25 °C and 101.325 kPa. "
            + $"A sample's time is the {(plan.Method.TimedByStart ? "start" : "middle")} of its sampling. Tubes drawn side by side are averaged, and a backup tube is added to its own. "
            + (plan.Method.Qc.SubtractBlanks && report.Samples.Any(one => one.Sample.Kind is SampleKind.FieldBlank or SampleKind.BlankChamber)
                ? "Field blanks and the blank chamber are subtracted, and the background is not."
                : "No blank or background is subtracted."),
            "The steady-state emission factor is C·N/L, where L is the loading and N the air change rate, averaged over the sampling and the one air change before it. "
            + "The time-profile emission factor is (dC/dt + N·C)/L, with the slope taken from the neighbouring points; the last point has none.",
            "Source models are fitted to the concentrations through dC/dt = L·R − N·C, by least squares on the logarithms, and ranked by AICc. Intervals are profile intervals.",
            "\"n.d.\" is not detected, and \"<\" gives the limit of detection or quantitation. A sum holds what was detected; it passes a limit only if it would with each undetected compound at its detection limit.",
            .. report.Results.Remarks,
            .. Unconfirmed(plan.Method.Name, plan.Method.Unconfirmed),
            .. Unconfirmed(plan.Scheme?.Name, plan.Scheme?.Unconfirmed ?? []),
        ]);
        if (report.Sensors.Count > 0)
        {
            sheet.Section("Sensors");
            sheet.Table(
                [new("Quantity", 1.3), new("Device", 1.3), new("Correction applied", 2), new("Calibration due", 1.5)],
                report.Sensors.Select(sensor => new[]
                {
                    $"{sensor.Quantity.Label()} ({sensor.Quantity.Unit()})",
                    sensor.Device,
                    sensor.Calibration is { Corrects: true, Slope: var slope, Offset: var offset } ? $"reading × {Figures.Plain(slope)} {(offset < 0 ? '−' : '+')} {Figures.Plain(Math.Abs(offset))}" : "none",
                    sensor.Calibration.Due is { } due ? $"{due:O}{(sensor.Calibration.OverdueAt(report.End, report.Zone) ? ", overdue" : "")}" : "not on record",
                }));
        }

        sheet.Section("Air samples and source files");
        var small = Style.Small with { Colour = Palette.Ink };
        sheet.Table(
            [
                new("Tube", 1.1, Style: small), new("Start", 1.25, Style: small), new("Minutes", 0.7, true, small), new("Litres", 0.6, true, small), new("", 0.15, Style: small),
                new("Chromatograph file (start of its SHA-256)", 3.6, Style: small),
            ],
            report.Samples.Select(one => new[]
            {
                one.Sample.Kind == SampleKind.Air ? one.Sample.Tube : $"{one.Sample.Tube}\n{KindOf(one.Sample)}", report.Clock(one.Sample.Start), Figures.Hours((one.Sample.End - one.Sample.Start).TotalMinutes), Figures.Plain(one.Sample.VolumeLitres), "",
                one.Files.Count == 0 ? "none" : string.Join('\n', one.Files.Select(file => $"{ShortPath(file.Path)} ({file.Sha256[..12]})")),
            }));
    }

    private static string KindOf(AirSample sample) => sample.Kind switch
    {
        SampleKind.Backup => $"behind {sample.Behind}",
        SampleKind.Background => "background",
        SampleKind.BlankChamber => "blank chamber",
        SampleKind.FieldBlank => "field blank",
        _ => "check standard",
    };

    private static string[] Unconfirmed(string? name, IReadOnlyList<string> figures) =>
        figures.Count == 0 ? [] : [$"These figures have not been confirmed against the text of {name}: {string.Join("; ", figures)}."];

    // The lab's own folders are not the customer's business.
    private static string ShortPath(string path) =>
        Path.GetFileName(Path.GetDirectoryName(path)) is { } folder && folder.EndsWith(".D", StringComparison.OrdinalIgnoreCase) ? $"{folder}/{Path.GetFileName(path)}" : Path.GetFileName(path);
}
