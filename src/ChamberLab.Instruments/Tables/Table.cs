using System.Globalization;
using ChamberLab.Analysis.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ChamberLab.Instruments.Tables;

internal sealed record Row(int Line, string[] Cells)
{
    public string this[Heading? heading] => heading is not null && heading.Column < Cells.Length ? Cells[heading.Column] : "";
}

/// <summary>Delimited text with a header row. Titles above the header and empty rows are passed over.</summary>
internal sealed class Table
{
    private const int MostTitleRows = 50;

    private readonly string source;
    private readonly char delimiter;
    private NumberReader numbers;

    private Table(string source, char delimiter, Row header, List<Row> rows)
    {
        (this.source, this.delimiter) = (source, delimiter);
        HeaderLine = header.Line;
        Headings = HeadingsOf(header);
        Rows = rows;
        numbers = new(rows.SelectMany(row => row.Cells), delimiter);

        // Some programs end every row with a delimiter.
        var widest = Math.Max(header.Cells.Length, rows.Count > 1 ? rows.Min(row => row.Cells.Length) : 0);
        foreach (var row in rows)
        {
            // An unquoted decimal comma would shift every later cell.
            if (row.Cells.Where((cell, i) => cell.Length > 0 && i > Headings[^1].Column).FirstOrDefault() is { } stray)
            {
                throw Error(row, $"\"{stray}\" stands under no heading. Is there a '{delimiter}' inside a value?");
            }

            if (delimiter == ',' && row.Cells.Length > widest && row[Headings[^1]].Length > 0)
            {
                throw Error(row, "the row has more cells than the header. Is there a ',' inside a value?");
            }

            if (row.Cells.Any(cell => cell.Contains('\n') && cell.Split('\n')[1..].Any(line => line.Count(c => c == delimiter) >= Math.Max(1, Headings.Count - 2))))
            {
                throw Error(row, "a quotation mark is not closed, so the rows below have run into this one.");
            }
        }
    }

    public int HeaderLine { get; }

    public IReadOnlyList<Heading> Headings { get; }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>Null where no row near the top is such a header.</summary>
    public static Table? Find(string text, string source, Func<IReadOnlyList<Heading>, bool> isHeader)
    {
        var (delimiter, header) = "\t;,|"
            .Select(delimiter => (Delimiter: delimiter, Header: Split(text, delimiter).Take(MostTitleRows)
                .FirstOrDefault(row => HeadingsOf(row) is { Count: > 1 } headings && isHeader(headings))))
            .MaxBy(found => found.Header is null ? 0 : HeadingsOf(found.Header).Count);
        return header is null ? null
            : new(source, delimiter, header, [.. Split(text, delimiter).Where(row => row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells))]);
    }

    /// <summary>The one column under any of these keys, or null.</summary>
    public Heading? Column(IReadOnlyCollection<string> keys) => Headings.Where(heading => keys.Contains(heading.Key)).ToList() switch
    {
        [] => null,
        [var one] => one,
        var many => throw HeaderError($"\"{many[0].Text}\" and \"{many[1].Text}\" mean the same column. Keep one."),
    };

    /// <summary>Lets only these columns settle the decimal mark: a tube id such as 24.1 is no number.</summary>
    public void NumbersAreIn(params IEnumerable<Heading?> columns) => numbers = new(columns.SelectMany(heading => Rows.Select(row => row[heading])), delimiter);

    public Cell Cell(Row row, Heading? heading) => Parsed(row, heading, numbers.Read);

    /// <summary>Null for an empty cell; a detection limit is refused.</summary>
    public double? Number(Row row, Heading? heading) =>
        Cell(row, heading) is { Below: false } cell ? cell.Number : throw Error(row, $"{heading!.Text}: \"{row[heading]}\" is not a number.");

    /// <summary>Gives a cell to a parser, and adds its place to a refusal.</summary>
    public T Parsed<T>(Row row, Heading? heading, Func<string, T> parse)
    {
        try
        {
            return parse(row[heading]);
        }
        catch (InputException error)
        {
            throw Error(row, $"{heading?.Text}: {error.Message}");
        }
    }

    public InputException Error(Row row, string cause) => InputException.At(source, row.Line, cause);

    public InputException HeaderError(string cause) => InputException.At(source, HeaderLine, cause);

    private static List<Heading> HeadingsOf(Row row) => [.. row.Cells.Select(Heading.Of).Where(heading => heading.Text.Length > 0)];

    private static IEnumerable<Row> Split(string text, char delimiter)
    {
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
        };
        using var parser = new CsvParser(new StringReader(text), format);
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim().Trim('\u200B'));
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return new(line, cells);
            }
        }
    }
}
