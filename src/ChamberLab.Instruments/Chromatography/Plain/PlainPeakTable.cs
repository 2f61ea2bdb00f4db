using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Instruments.Chromatography.Plain;

/// <summary>A table with a row for each compound on each tube, for any GC that can export one and for results typed by hand.</summary>
internal static class PlainPeakTable
{
    private static readonly string[] Sample = ["sample", "samplename", "sampleid", "tube", "tubeid"];
    private static readonly string[] Compound = ["compound", "compoundname", "name", "analyte", "component"];
    private static readonly string[] Amount = ["amount", "mass", "concentration", "conc"];
    private static readonly string[] Injected = ["injected", "injectedat", "injectiontime", "injectiondate"];

    public static GcExport? Read(string text, string source, DateOrder? order)
    {
        var table = Table.Find(text, source, headings => new[] { Sample, Compound, Amount }.All(keys => headings.Any(heading => keys.Contains(heading.Key))));
        if (table is null)
        {
            return null;
        }

        var (sample, injected) = (table.Column(Sample), table.Column(Injected));
        var columns = new Columns(
            table.Column(Compound), table.Column(Amount)!, table.Column(["unit", "units"]),
            table.Column(["rt", "rettime", "retentiontime"]), table.Column(["area", "peakarea"]), table.Column(["signal", "detector"]));
        table.NumbersAreIn(columns.Amount, columns.Time, columns.Area);
        order ??= DateReader.EvidentOrder(table.Rows.Select(row => row[injected]));
        var injections = new List<Injection>();
        string? ambiguous = null;

        // A row with a first cell alone is a caption or a footnote.
        foreach (var rows in table.Rows.Where(row => row.Cells.Count(cell => cell.Length > 0) > 1 || row[sample].Length == 0).GroupBy(row => (Tube: Spelling.Key(row[sample]), Time: row[injected])))
        {
            var first = rows.First();
            if (rows.Key.Tube.Length == 0)
            {
                throw table.Error(first, $"{sample!.Text} is missing. Every row needs its tube id.");
            }

            var stamp = rows.Key.Time.Length == 0 ? null : table.Parsed(first, injected, time => DateReader.Read(time, order));
            ambiguous ??= stamp is null && rows.Key.Time.Length > 0 ? rows.Key.Time : null;
            injections.Add(new(first[sample], stamp?.Clock, stamp?.Offset, [.. rows.Select(row => ReadPeak(table, row, columns))]));
        }

        return injections.Count > 0 ? new("plain-table", injections, ambiguous) : throw table.HeaderError("there are no rows under the header.");
    }

    private static Peak ReadPeak(Table table, Row row, Columns columns)
    {
        var amount = table.Cell(row, columns.Amount);
        var unit = row[columns.Unit] is [_, ..] own ? own : columns.Amount.Unit;
        var name = row[columns.Compound] is not ("" or "?") and var written ? written : null;
        if (amount.Number is not null && unit is null)
        {
            throw table.Error(row, $"the amount has no unit. Add a column \"unit\", or write the header as \"{columns.Amount.Text} (ng)\".");
        }

        if (AmountUnit.MicrogramsPerCubicMetre(columns.Amount.Unit, 7) is { } inHeader && inHeader != AmountUnit.MicrogramsPerCubicMetre(unit, 7))
        {
            throw table.Error(row, $"the header says {columns.Amount.Unit}, and the row says {unit}.");
        }

        // Such an amount may lie above the detection limit, which would otherwise bound it.
        if (amount is { Below: true, Number: null } && row[columns.Amount].Contains("LOQ", StringComparison.OrdinalIgnoreCase))
        {
            throw table.Error(row, "write the quantitation limit as a number, such as <5.");
        }

        var minutesPer = columns.Time?.Unit?.ToLowerInvariant() switch
        {
            null or "min" or "mins" or "minutes" => 1,
            "s" or "sec" => 1 / 60.0,
            var other => throw table.HeaderError($"\"{other}\" is not a unit of retention time. Use min or s."),
        };
        var area = table.Number(row, columns.Area);
        var status = amount.Below || (amount.Number is null or 0 && area == 0) ? PeakStatus.NotFound
            : name is not null && (amount.Number is null || (amount.Number == 0 && area > 0)) ? PeakStatus.NotCalibrated
            : PeakStatus.Found;
        return new(
            row[columns.Signal] is [_, ..] signal ? signal : null,
            table.Number(row, columns.Time) * minutesPer,
            area,
            name,
            status == PeakStatus.Found ? amount.Number : null,
            unit,
            status,
            amount.Below ? amount.Number : null);
    }

    private sealed record Columns(Heading? Compound, Heading Amount, Heading? Unit, Heading? Time, Heading? Area, Heading? Signal);
}
