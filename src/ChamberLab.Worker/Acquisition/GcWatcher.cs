using System.IO.Enumeration;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Chromatography;
using ChamberLab.Instruments.Tables;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Inbox;
using ChamberLab.Worker.Configuration;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Scans a folder for GC exports, because change notices get lost on network shares. It never changes the folder.</summary>
internal sealed class GcWatcher(GcFolder folder, Lab lab) : IJob
{
    private static readonly EnumerationOptions Everything = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8, IgnoreInaccessible = true };

    private Dictionary<string, Seen> seen = [];

    public string Name => $"watching {folder.Path}";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public Task RunAsync(CancellationToken cancel)
    {
        var away = new AlarmKey(AlarmKind.GcFolder, null, folder.Path);
        try
        {
            Scan();
            lab.Alarms.Clear(away);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            lab.Alarms.Raise(away, $"The GC folder {folder.Path} cannot be read: {(error is DirectoryNotFoundException ? "it is not there. Make it, or mount the share." : error.Message)}");
            return Task.CompletedTask;
        }

        // The oldest first, so that a correction comes after what it corrects.
        foreach (var (path, file) in seen.Where(one => !one.Value.Taken && one.Value.Scans > 1 && lab.Clock.GetElapsedTime(one.Value.Since) >= folder.Settle).OrderBy(one => one.Value.Written))
        {
            cancel.ThrowIfCancellationRequested();
            file.Taken = (InDataFolder(path) && !GcExport.IsReportInDataFolder(path)) || Take(path, file);
        }

        return Task.CompletedTask;
    }

    private static bool InDataFolder(string path) => Path.GetDirectoryName(path)!.EndsWith(".D", StringComparison.OrdinalIgnoreCase);

    private void Scan()
    {
        // Throws if the folder itself is closed to us, which the scan below would take for an empty one.
        _ = Directory.EnumerateFileSystemEntries(folder.Path).Any();
        var files = new FileSystemEnumerable<(string Path, long Length, DateTimeOffset Written)>(
            folder.Path, (ref entry) => (entry.ToFullPath(), entry.Length, entry.LastWriteTimeUtc), Everything)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && Wanted(entry.ToFullPath()),

            // ChemStation keeps its methods in .M folders, with text files that are no results.
            ShouldRecursePredicate = (ref entry) => !entry.FileName.EndsWith(".M", StringComparison.OrdinalIgnoreCase),
        };
        seen = files.ToDictionary(
            file => file.Path,
            file => seen.GetValueOrDefault(file.Path) is { } before && (before.Length, before.Written) == (file.Length, file.Written)
                ? before with { Scans = 2 }
                : new Seen(file.Length, file.Written, lab.Clock.GetTimestamp(), 1));
    }

    private bool Wanted(string path) => Path.GetFileName(path) is var name && !name.StartsWith('~')
        && (InDataFolder(path) ? ["*.txt"] : folder.Patterns).Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));

    // False if the bytes could not be had, so that the next scan tries again.
    private bool Take(string path, Seen file)
    {
        var received = new GcFile(path, file.Written, null, null, [], null);
        try
        {
            received = received with { Bytes = file.Length == 0 ? [] : UserFile.Bytes(path) };
            if (received.Bytes.Length != file.Length && new FileInfo(path).LinkTarget is null)
            {
                return false;
            }

            var export = GcExport.Read(received.Bytes, path, folder.DateOrder, folder.Encoding);
            received = export.AmbiguousDate is { } date
                ? throw new InputException($"{path}: \"{date}\" could be day-first or month-first. Set \"dateOrder\" for this folder to dmy or mdy, and restart the service.")
                : received with { Format = export.Format, Injections = [.. export.Injections.Select(one => new TimedInjection(one.Sample, one.Instant(folder.Zone), one.Peaks))] };
        }
        catch (InputException error)
        {
            received = received with { Problem = error.Message };
        }

        lab.Records.GcFiles.Receive(received, lab.Standards.Compounds);
        return received.Bytes is not null;
    }

    private sealed record Seen(long Length, DateTimeOffset Written, long Since, int Scans)
    {
        public bool Taken { get; set; }
    }
}
