using PdfSharp.Drawing;

namespace ChamberLab.Reports.Pdf;

/// <param name="Share">Its width, relative to the other columns'.</param>
internal sealed record Column(string Title, double Share, bool Right = false, Style? Style = null);

/// <summary>Tables whose cells wrap, and whose header is repeated on each page.</summary>
internal static class SheetTables
{
    private const double Padding = 4;

    /// <summary>Labels and values; a pair without a value is left out.</summary>
    public static void Facts(this Sheet sheet, params (string Label, string? Value)[] facts) =>
        sheet.Table([new("", 1, Style: Style.Label), new("", 3.4)], facts.Where(fact => fact.Value is not null).Select(fact => new[] { fact.Label, fact.Value! }));

    /// <param name="highlighted">Whether the row of this index is set in bold.</param>
    public static void Table(this Sheet sheet, Column[] columns, IEnumerable<string[]> rows, Func<int, bool>? highlighted = null)
    {
        var widths = columns.Select(column => column.Share / columns.Sum(other => other.Share) * Sheet.Width).ToArray();
        sheet.Need(columns[0].Title.Length == 0 ? 0 : 60);
        Header();
        foreach (var (index, row) in rows.Index())
        {
            var bold = highlighted?.Invoke(index) == true;
            Row(row, [.. columns.Select(column => (column.Style ?? Style.Cell) with { Bold = bold })], bold ? Palette.Tint(Palette.Blue) : null);
        }

        sheet.Y += 7;

        void Header()
        {
            if (columns.Any(column => column.Title.Length > 0))
            {
                Row([.. columns.Select(column => column.Title)], [.. columns.Select(_ => Style.Small with { Bold = true })], Palette.Wash);
            }
        }

        void Row(string[] cells, Style[] styles, XColor? background)
        {
            var lines = cells.Select((cell, i) => sheet.Graphics.Wrap(cell, styles[i], widths[i] - (2 * Padding))).ToList();
            var lineHeight = styles.Max(style => style.LineHeight);

            // A row is kept whole unless it is a good part of a page.
            foreach (var part in Enumerable.Range(0, lines.Max(cell => cell.Count)).Chunk(20))
            {
                var height = (part.Length * lineHeight) + 3;
                if (sheet.Need(height))
                {
                    Header();
                }

                if (background is { } fill)
                {
                    sheet.Graphics.DrawRectangle(new XSolidBrush(fill), Sheet.Left, sheet.Y, Sheet.Width, height);
                }

                var x = Sheet.Left;
                for (var i = 0; i < cells.Length; x += widths[i++])
                {
                    foreach (var (n, line) in lines[i].Skip(part[0]).Take(part.Length).Index())
                    {
                        var right = columns[i].Right;
                        sheet.Graphics.Write(line, styles[i], right ? x + widths[i] - Padding : x + Padding, sheet.Y + 1.5 + (n * lineHeight), right ? 1 : 0);
                    }
                }

                sheet.Y += height;
            }

            sheet.Rule(Palette.Rule, 0.4);
        }
    }
}
