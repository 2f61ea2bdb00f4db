using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Chromatography;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Worker.Commands;

internal static class PeaksCommand
{
    public const string EncodingHelp = "For a file that is not Unicode: big5, gbk, shift_jis, euc-kr or windows-1252.";

    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("peaks", "Reads a GC export as the service would.", "peaks examples/gc/T-101.D --date-order mdy");
        var path = command.Argument<string>("PATH", "A file, or a .D folder.");
        var order = command.Choice<DateOrder>("--date-order", "Whether the GC writes the day or the month first.");
        var encoding = command.Text("--encoding", "NAME", EncodingHelp);
        var json = command.Json();
        command.SetAction(given =>
        {
            var file = GcExport.Locate(given.GetRequiredValue(path));
            var export = GcExport.Read(UserFile.Bytes(file), file, given.GetValue(order), given.GetValue(encoding));
            if (export.AmbiguousDate is { } date)
            {
                terminal.Warn($"{file}: the date \"{date}\" is ambiguous, and is left out. Give --date-order dmy or mdy.");
            }

            if (given.GetValue(json))
            {
                terminal.Json(new { export.Format, Injections = export.Injections.Select(injection => new { injection.Sample, InjectedAt = Time(injection), Peaks = injection.Peaks.Select(Json) }) });
                return;
            }

            terminal.Line($"Format: {export.Format}");
            foreach (var injection in export.Injections)
            {
                terminal.Line();
                terminal.Line($"{injection.Sample ?? "No sample name"}, injected {Time(injection) ?? "at an unknown time"}");
                terminal.Table(
                    ["Signal", ">Time (min)", ">Area", "Name", ">Amount", "Unit"],
                    injection.Peaks.Select(peak => new[] { peak.Signal, Figures.Fixed(peak.RetentionTime, 3), peak.Area is { } area ? Figures.Plain(area) : null, peak.Name, Amount(peak), peak.Unit }));
            }
        });
        return command;
    }

    private static object Json(Peak peak) =>
        new { peak.Signal, peak.RetentionTime, peak.Area, peak.Name, peak.Amount, peak.Unit, Found = peak.Status != PeakStatus.NotFound, peak.Status, peak.Limit, peak.InternalStandard };

    private static string? Time(Injection injection) => (injection.InjectedAt, injection.Offset) switch
    {
        ({ } clock, { } offset) => $"{new DateTimeOffset(clock, offset):yyyy-MM-ddTHH:mm:sszzz}",
        ({ } clock, null) => $"{clock:s}",
        _ => null,
    };

    private static string? Amount(Peak peak) => peak switch
    {
        { Limit: { } limit } => $"< {limit}",
        { Status: PeakStatus.NotFound } => "not found",
        { Status: PeakStatus.NotCalibrated } => "not calibrated",
        { Amount: { } amount } => $"{amount}",
        _ => null,
    };
}
