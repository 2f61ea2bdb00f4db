using System.Text.Json;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Inbox;

/// <summary>An injection with its time settled; null where the file has none.</summary>
public sealed record TimedInjection(string? Sample, DateTimeOffset? InjectedAt, IReadOnlyList<Peak> Peaks);

/// <summary>A file from a watched folder: read, with a format, or not, with a problem.</summary>
public sealed record GcFile(string Path, DateTimeOffset Written, byte[]? Bytes, string? Format, IReadOnlyList<TimedInjection> Injections, string? Problem);

/// <summary>Keeps every version of every GC file, and takes each injection once.</summary>
public sealed class GcFileBook(Store store, TimeProvider clock)
{
    /// <summary>False for a file that is known already.</summary>
    public bool Receive(GcFile file) => store.Write(session =>
    {
        var row = new
        {
            Path = Stored.Cut(file.Path, 4000),
            PathKey = Stored.Hash(file.Path),
            StoredFile = file.Bytes is null ? (long?)null : StoredFiles.Keep(session, file.Bytes),
            WrittenMs = Math.Min(file.Written.Ms(), clock.GetUtcNow().Ms()),
            ReceivedMs = clock.GetUtcNow().Ms(),
            file.Format,
            Problem = file.Problem is null ? null : Stored.Cut(file.Problem, 4000),
            State = file.Problem is null ? "read" : "unreadable",
        };
        var versions = session.Query<(long Id, long? StoredFile, string? Problem)>("SELECT Id, StoredFile, Problem FROM GcFiles WHERE PathKey = @PathKey ORDER BY Id", row);
        var fingerprints = file.Injections.Select(Fingerprint).ToList();
        if (versions is [.., var last] && last.StoredFile == row.StoredFile && last.Problem == row.Problem)
        {
            return false;
        }

        // A copy of a file that was corrected since must not bring the old results back. The same path going back to them does.
        var isCopy = versions.Count == 0 && session.Scalar<long>("SELECT COUNT(*) FROM GcFiles WHERE StoredFile = @StoredFile AND State = 'read'", row) > 0;
        session.Execute("UPDATE GcFiles SET State = 'replaced' WHERE PathKey = @PathKey AND State = 'unreadable'", row);
        var id = session.Insert("GcFiles", row);
        var tubes = new HashSet<string>();
        foreach (var (injection, fingerprint) in isCopy ? [] : file.Injections.Zip(fingerprints))
        {
            tubes.UnionWith(Take(session, id, row.Path, injection, fingerprint, [.. fingerprints]));
        }

        foreach (var tube in tubes)
        {
            TubeMatcher.Rematch(session, tube);
        }

        return !isCopy;
    });

    public (string Path, byte[] Bytes) Original(long id) => store.Read(session =>
        session.Query<(string Path, long? StoredFile)>("SELECT Path, StoredFile FROM GcFiles WHERE Id = @id", new { id }) is [(var path, { } stored)]
            ? (path, StoredFiles.Load(session, stored))
            : throw new InputException($"There is no GC file {id}, or its bytes could not be read."));

    private static string TubeKey(TimedInjection injection) => Stored.Cut(Spelling.Key(injection.Sample ?? ""), 200);

    // The fields are listed one by one, because stored fingerprints must stay the same when Peak grows.
    private static string Fingerprint(TimedInjection injection) => Stored.Hash(JsonSerializer.Serialize(new object?[]
    {
        TubeKey(injection),
        injection.InjectedAt?.Ms(),
        injection.Peaks.Select(peak => new object?[] { peak.Signal, peak.RetentionTime, peak.Area, peak.Name, peak.Amount, peak.Unit, peak.Status.Name(), peak.Limit }),
    }));

    // Gives the tubes whose matches may have changed.
    private static List<string> Take(Session session, long file, string path, TimedInjection injection, string fingerprint, HashSet<string> inSameFile)
    {
        var row = new
        {
            GcFile = file,
            SampleName = Stored.Cut(injection.Sample ?? "", 200),
            TubeKey = TubeKey(injection),
            InjectedMs = injection.InjectedAt?.Ms(),
            Fingerprint = fingerprint,
            State = InjectionState.Waiting.Name(),
        };

        // A file that grows through a sequence repeats its earlier rows.
        if (session.Scalar<long>("SELECT COUNT(*) FROM Injections WHERE TubeKey = @TubeKey AND Fingerprint = @Fingerprint AND State <> 'superseded'", row) > 0)
        {
            return [];
        }

        var id = session.Insert("Injections", row);
        session.InsertAll("Peaks", injection.Peaks.Select((peak, i) => PeakRow.Of(id, i, peak)));
        var names = injection.Peaks.Where(peak => peak is { Name: not null, InternalStandard: false }).Select(peak => Spelling.Key(peak.Name!)).ToHashSet();
        var corrected = InjectionRow.Where(
                session,
                $"(i.TubeKey = @TubeKey OR f.PathKey = @pathKey) AND i.GcFile <> @file AND i.State IN ('waiting', 'matched') AND NOT {InjectionRow.Frozen}",
                new { row.TubeKey, file, pathKey = Stored.Hash(path) })
            .Where(old => !inSameFile.Contains(old.Fingerprint) && Corrects(old)).ToList();
        foreach (var old in corrected)
        {
            old.Move(session, InjectionState.Superseded, old.Sample, $"Corrected by injection {id}.");
        }

        return [row.TubeKey, .. corrected.Select(old => old.TubeKey)];

        // The same injection, processed again: under its old path even with another tube id; elsewhere only for the same compounds, as a second detector has its own file.
        bool Corrects(InjectionRow old) => (old.Path == path, old.InjectedMs, row.InjectedMs) switch
        {
            (true, null, null) => old.TubeKey == row.TubeKey && !UsedAgainSince(old),
            (true, null, _) => old.TubeKey == row.TubeKey && old.Sample is null,
            (true, _, _) => old.InjectedMs == row.InjectedMs,
            (false, not null, _) => old.InjectedMs == row.InjectedMs
                && PeakRow.Where(session, "i.Id = @Id", new { old.Id })[old.Id].Where(peak => peak is { Name: not null, InternalStandard: false }).ToList() is var named
                && (named.Count == 0 || named.Any(peak => names.Contains(Spelling.Key(peak.Name!)))),
            _ => false,
        };

        bool UsedAgainSince(InjectionRow old) =>
            session.Scalar<long>("SELECT COUNT(*) FROM Samples WHERE TubeKey = @TubeKey AND StartMs > @WrittenMs AND VoidedMs IS NULL", new { old.TubeKey, old.WrittenMs }) > 0;
    }
}
