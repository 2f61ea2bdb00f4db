using ChamberLab.Reports.Pdf;
using ChamberLab.Reports.Sections;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace ChamberLab.Reports;

/// <summary>Renders a test report as a PDF that needs no installed fonts.</summary>
public static class ReportPdf
{
    // PDFsharp's font caches are shared by all documents.
    internal static readonly Lock OneAtATime = new();

    public static byte[] Render(TestReport report)
    {
        lock (OneAtATime)
        {
            using var document = new PdfDocument();
            document.Info.Title = $"Test report {report.Number}: {report.Specimen.Name}";
            (document.Info.Author, document.Info.Creator, document.Info.CreationDate) = (report.Laboratory.Name, "ChamberLab", report.Issued.UtcDateTime);
            using (var sheet = new Sheet(document))
            {
                var conditions = report.Conditions();
                FirstPage.Write(sheet, report, conditions);
                ConditionsSection.Write(sheet, report, conditions);
                EmissionSection.Write(sheet, report);
                QualitySection.Write(sheet, report);
                MethodSection.Write(sheet, report);
                sheet.Need(24);
                sheet.Graphics.Write($"— End of report {report.Number} —", Style.Body with { Bold = true }, Sheet.Left + (Sheet.Width / 2), sheet.Y + 8, 0.5);
            }

            for (var page = 0; page < document.PageCount; page++)
            {
                WriteMargins(document, page, report);
            }

            using var bytes = new MemoryStream();
            document.Save(bytes);
            return bytes.ToArray();
        }
    }

    private static void WriteMargins(PdfDocument document, int page, TestReport report)
    {
        using var graphics = XGraphics.FromPdfPage(document.Pages[page]);
        const double Right = Sheet.Left + Sheet.Width;
        if (page > 0)
        {
            var lines = graphics.Wrap($"{report.Laboratory.Name} · {report.Specimen.Name}", Style.Small, Sheet.Width - 10);
            graphics.Write(lines[0] + (lines.Count > 1 ? "…" : ""), Style.Small, Sheet.Left, 38);
            graphics.DrawLine(new XPen(Palette.Rule, 0.5), Sheet.Left, 52, Right, 52);
        }

        graphics.DrawLine(new XPen(Palette.Rule, 0.5), Sheet.Left, 796, Right, 796);
        graphics.Write($"Test report {report.Number}", Style.Small, Sheet.Left, 800);
        graphics.Write($"Page {page + 1} of {document.PageCount}", Style.Small, Right, 800, 1);
        if (report.Demonstration)
        {
            graphics.Write("DEMONSTRATION: not a certificate", new Style(7.5, Palette.Amber, Bold: true), Sheet.Left + (Sheet.Width / 2), 800, 0.5);
        }
    }
}
