using System.Text.Json;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Samples;

namespace ChamberLab.Lims.Inbox;

/// <summary>An injection with its time settled; null where the file has none.</summary>
public sealed record TimedInjection(string? Sample, DateTimeOffset? InjectedAt, IReadOnlyList<Peak> Peaks)
{
    /// <summary>For an on-line GC: the chamber whose air it injected, and how much, if that is known.</summary>
    public (string Chamber, double? Litres)? OnLine { get; init; }
}

/// <summary>A file from a watched folder: read, with a format, or not, with a problem.</summary>
public sealed record GcFile(string Path, DateTimeOffset Written, byte[]? Bytes, string? Format, IReadOnlyList<TimedInjection> Injections, string? Problem)
{
    public const string UsualInstrument = "gc";

    /// <summary>Whose calibrations apply.</summary>
    public string Instrument { get; init; } = UsualInstrument;
}

/// <summary>Keeps every version of every GC file.</summary>
public sealed class GcFileBook(Store store, TimeProvider clock)
{
    /// <summary>False for a version that is known already, and was read the same way then.</summary>
    public bool Receive(GcFile file, CompoundList compounds) => store.Write(session =>
    {
        var row = RowOf(session, file);
        var versions = session.Query<(long Id, long? StoredFile, string? Problem)>("SELECT Id, StoredFile, Problem FROM GcFiles WHERE PathKey = @PathKey ORDER BY Id", row);
        var before = session.Query<string>("SELECT Fingerprint FROM GcFileRows WHERE GcFile = @Id", new { versions.LastOrDefault(version => version.Problem is null).Id }).ToHashSet();
        var import = new FileImport(session, file, before, compounds);
        if (versions is [.., var last] && last.StoredFile == row.StoredFile && last.Problem == row.Problem && (file.Problem is not null || import.ChangesNothing))
        {
            return false;
        }

        // Whether the path is readable now bears on the runs that rest on it.
        session.Execute("UPDATE GcFiles SET State = 'replaced' WHERE PathKey = @PathKey AND State = 'unreadable'", row);
        ReviseRunsOn(session, row.PathKey);
        var id = session.Insert("GcFiles", row);
        if (file.Problem is null)
        {
            import.Run(id);
            OnLineSamples.Make(session, clock.GetUtcNow());
        }

        return true;
    });

    /// <summary>Records a result from another method, such as photometry, as a small file of its own. Entering the compound again supersedes it.</summary>
    public void Enter(long sampleId, Peak result, string person, string remark, CompoundList compounds) => store.Write(session =>
    {
        var sample = SampleRow.Counting(session, sampleId);
        var (path, now) = ($"entered by hand, sample {sampleId}, {compounds.Find(Stored.Required(result.Name, "The compound", 200)).Name}", clock.GetUtcNow());
        var record = new { Entered = now, By = Stored.Required(person, "The name", 200), Remark = Stored.Required(remark, "The comment"), sample.Tube, Compound = result.Name, result.Amount, Below = result.Limit, result.Unit };
        var file = new GcFile(path, now, JsonSerializer.SerializeToUtf8Bytes(record), "by-hand", [new(sample.Tube, now, [result])], null) { Instrument = "" };
        new FileImport(session, file, [], compounds).RunAssigned(session.Insert("GcFiles", RowOf(session, file)), sampleId, $"Entered by {record.By}: {record.Remark}");
    });

    public (string Path, byte[] Bytes) Original(long id) => store.Read(session =>
        session.Query<(string Path, long? StoredFile)>("SELECT Path, StoredFile FROM GcFiles WHERE Id = @id", new { id }) is [(var path, { } stored)]
            ? (path, StoredFiles.Load(session, stored))
            : throw new InputException($"There is no GC file {id}, or its bytes could not be read."));

    internal static void ReviseRunsOn(Session session, string pathKey) => session.Execute(
        """
        UPDATE Runs SET Revision = Revision + 1 WHERE State IN ('running', 'finished')
        AND Id IN (SELECT s.Run FROM GcFiles f JOIN Injections i ON i.GcFile = f.Id JOIN Samples s ON s.Id = i.Sample WHERE f.PathKey = @pathKey)
        """,
        new { pathKey });

    private FileRow RowOf(Session session, GcFile file) => new(
        Stored.Cut(file.Path, 4000),
        Stored.Hash(file.Path),
        file.Bytes is null ? null : StoredFiles.Keep(session, file.Bytes),
        Math.Min(file.Written.Ms(), clock.GetUtcNow().Ms()),
        clock.GetUtcNow().Ms(),
        file.Instrument,
        file.Format,
        file.Problem is null ? null : Stored.Cut(file.Problem, 4000),
        file.Problem is null ? "read" : "unreadable");

    private sealed record FileRow(string Path, string PathKey, long? StoredFile, long WrittenMs, long ReceivedMs, string Instrument, string? Format, string? Problem, string State);
}
