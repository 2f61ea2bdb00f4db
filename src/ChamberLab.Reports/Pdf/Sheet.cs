using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace ChamberLab.Reports.Pdf;

/// <summary>Lays blocks one under another on A4 pages. Lengths are in points.</summary>
internal sealed class Sheet : IDisposable
{
    public const double Left = 52;
    public const double Width = 491;
    public const double Top = 66;
    public const double Bottom = 786;

    private readonly PdfDocument document;
    private int sections;

    public Sheet(PdfDocument document)
    {
        this.document = document;
        Graphics = AddPage();
    }

    public XGraphics Graphics { get; private set; }

    /// <summary>Where the next block goes.</summary>
    public double Y { get; set; } = Top;

    /// <summary>Turns the page unless this much fits, and says whether it did.</summary>
    public bool Need(double height)
    {
        if (Y + height <= Bottom || Y == Top)
        {
            return false;
        }

        Graphics.Dispose();
        (Graphics, Y) = (AddPage(), Top);
        return true;
    }

    /// <summary>A numbered heading, kept with this much of what follows.</summary>
    public void Section(string title, double keepWith = 70)
    {
        Need(34 + keepWith);
        Y += Y == Top ? 0 : 12;
        var heading = $"{++sections}  {title}";
        document.Outlines.Add(heading, document.Pages[^1]);
        Paragraph(heading, Style.Heading);
    }

    public void Subheading(string title)
    {
        Need(84);
        Y += Y == Top ? 0 : 4;
        Paragraph(title, Style.Body with { Bold = true });
    }

    public void Paragraph(string text, Style? style = null, string bullet = "")
    {
        style ??= Style.Body;
        var indent = bullet.Length == 0 ? 0 : 10;
        foreach (var line in Graphics.Wrap(text, style, Width - indent))
        {
            Need(style.LineHeight);
            Graphics.Write(bullet, style, Left, Y);
            Graphics.Write(line, style, Left + indent, Y);
            (Y, bullet) = (Y + style.LineHeight, "");
        }

        Y += 4;
    }

    public void Bullets(IEnumerable<string> items)
    {
        foreach (var item in items)
        {
            Paragraph(item, bullet: "•");
            Y -= 2;
        }

        Y += 2;
    }

    /// <summary>A tinted box with a bar of the colour at its left.</summary>
    public void Panel(XColor colour, params (string Text, Style Style)[] paragraphs)
    {
        var lines = paragraphs.SelectMany(paragraph => Graphics.Wrap(paragraph.Text, paragraph.Style, Width - 28).Select(line => (Text: line, paragraph.Style))).ToList();
        var height = lines.Sum(line => line.Style.LineHeight) + 14;
        Need(height);
        Graphics.DrawRectangle(new XSolidBrush(Palette.Tint(colour)), Left, Y, Width, height);
        Graphics.DrawRectangle(new XSolidBrush(colour), Left, Y, 4, height);
        Y += 6;
        foreach (var (text, style) in lines)
        {
            Graphics.Write(text, style, Left + 14, Y);
            Y += style.LineHeight;
        }

        Y += 16;
    }

    public void Rule(XColor colour, double thickness = 0.5) => Graphics.DrawLine(new XPen(colour, thickness), Left, Y, Left + Width, Y);

    public void Dispose() => Graphics.Dispose();

    private XGraphics AddPage()
    {
        var page = document.AddPage();
        page.Size = PageSize.A4;
        return XGraphics.FromPdfPage(page);
    }
}
