using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Worker.Configuration;

/// <summary>A folder into which a GC exports.</summary>
/// <param name="Zone">Of the GC's clock.</param>
/// <param name="Patterns">The file names that are taken, outside .D folders.</param>
/// <param name="Settle">How long a file must stay unchanged to count as whole.</param>
internal sealed record GcFolder(string Path, DateOrder? DateOrder, TimeZoneInfo Zone, string? Encoding, IReadOnlyList<string> Patterns, TimeSpan Settle)
{
    /// <param name="home">What a relative path starts from.</param>
    public static GcFolder Parse(Settings entry, string home, TimeZoneInfo labZone) => new(
        entry.Allow("path", "dateOrder", "timeZone", "encoding", "patterns", "settleSeconds")["path"]
            .Parsed(path => path.Contains('\0') ? throw new InputException("this is not a path.") : System.IO.Path.GetFullPath(path, home)),
        entry.Optional("dateOrder")?.Choice(Names.All<DateOrder>()),
        entry.Optional("timeZone")?.Parsed(WallClock.Zone) ?? labZone,
        entry.Optional("encoding")?.Parsed(name => TextDecoder.Named(name).WebName),
        entry.Items("patterns") is [_, ..] own ? [.. own.Select(pattern => pattern.Text())] : ["*.txt", "*.csv", "*.tsv", "*.xls", "*.xlsx"],
        TimeSpan.FromSeconds(entry.Optional("settleSeconds")?.Number(0, 3600) ?? 3));
}
