using System.CommandLine;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Tables;
using ChamberLab.Lims;
using ChamberLab.Worker.Configuration;

namespace ChamberLab.Worker.Commands;

/// <summary>--data and --config, for the commands that use the lab's records.</summary>
internal sealed class DataOptions(LabCommand command, Terminal terminal)
{
    public const string UsualFolder = "data";

    private readonly Option<string> data = command.Text("--data", "DIR", $"The data folder. Default: {UsualFolder}.");
    private readonly Option<string> config = command.Text("--config", "FILE", "The configuration, for a lab on SQL Server.");

    public static string Folder(string? given) => given is null ? UsualFolder : string.IsNullOrWhiteSpace(given) ? throw new InputException("--data is empty.") : given;

    public string Folder(ParseResult given) => Folder(given.GetValue(data));

    public LabRecords Open(ParseResult given) =>
        (given.GetValue(config) is { } path ? StorageSettings.Of(LabConfiguration.Open(path)) : StorageSettings.Embedded).Open(Folder(given), create: false, terminal.Clock);

    public void SetAction(Action<ParseResult, LabRecords> action) => command.SetAction(given =>
    {
        using var records = Open(given);
        action(given, records);
    });

    /// <summary>A date and time on the lab's clock, or a time alone for today. Null if the option is not given.</summary>
    public DateTimeOffset? Time(ParseResult given, Option<string> option, TimeZoneInfo zone)
    {
        if (given.GetValue(option) is not { } text)
        {
            return null;
        }

        try
        {
            var full = text.Length <= 8 && text.Contains(':') ? $"{Figures.Clock(terminal.Clock.GetUtcNow(), zone)[..10]} {text}" : text;
            var stamp = DateReader.Read(full, null) ?? throw new InputException($"\"{text}\" could be day-first or month-first. Write it like 2026-01-05 14:30.");
            return stamp.In(zone) ?? throw new InputException($"daylight saving skips or repeats {text} in {zone.Id}. Add the offset, as in +01:00.");
        }
        catch (InputException error)
        {
            throw new InputException($"{option.Name}: {error.Message}");
        }
    }
}
