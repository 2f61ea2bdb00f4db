using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Chromatography.ChemStation;
using ChamberLab.Instruments.Chromatography.Plain;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Instruments.Chromatography;

/// <summary>What one file from a GC holds.</summary>
/// <param name="AmbiguousDate">An injection time that was left out because day and month could be either way round.</param>
public sealed record GcExport(string Format, IReadOnlyList<Injection> Injections, string? AmbiguousDate)
{
    /// <summary>Each gives null for text that is not in its format.</summary>
    private static readonly Func<string, string, DateOrder?, GcExport?>[] Formats = [ChemStationReport.Read, PlainPeakTable.Read];

    /// <summary>Knows the format by the content, not by the name.</summary>
    public static GcExport Read(byte[] bytes, string source, DateOrder? order, string? encoding = null)
    {
        var text = TextDecoder.Decode(bytes, source, encoding);
        return Formats.Select(read => read(text, source, order)).FirstOrDefault(export => export is not null)
            ?? throw new InputException(string.IsNullOrWhiteSpace(text)
                ? $"{source}: the file is empty."
                : $"{source}: this is neither a ChemStation report nor a table with the columns sample, compound and amount.");
    }

    /// <summary>The export that a path stands for: the file itself, or the report in a .D folder.</summary>
    public static string Locate(string path)
    {
        if (!Directory.Exists(path))
        {
            return path;
        }

        return Directory.EnumerateFiles(path).Where(IsReportInDataFolder).Order(StringComparer.Ordinal).ToList() switch
        {
            [var one] => one,
            [] => throw new InputException($"{path}: the folder holds no ChemStation report (Report.TXT)."),
            var many => throw new InputException($"{path}: the folder holds several reports. Name one: {string.Join(", ", many.Select(Path.GetFileName))}."),
        };
    }

    /// <summary>A .D folder also holds logs and method listings, and its report may have any name.</summary>
    public static bool IsReportInDataFolder(string path)
    {
        if (!path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        byte[]? bytes = null;
        try
        {
            return Path.GetFileName(path).Equals("Report.txt", StringComparison.OrdinalIgnoreCase) || ChemStationReport.Is(TextDecoder.Decode(bytes = UserFile.Bytes(path), path, "latin1"));
        }
        catch (InputException)
        {
            // A file that cannot be opened may well be the report.
            return bytes is null;
        }
    }
}
