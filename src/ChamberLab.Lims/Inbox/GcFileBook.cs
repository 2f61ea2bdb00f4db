using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Inbox;

/// <summary>An injection with its time settled; null where the file has none.</summary>
public sealed record TimedInjection(string? Sample, DateTimeOffset? InjectedAt, IReadOnlyList<Peak> Peaks);

/// <summary>A file from a watched folder: read, with a format, or not, with a problem.</summary>
public sealed record GcFile(string Path, DateTimeOffset Written, byte[]? Bytes, string? Format, IReadOnlyList<TimedInjection> Injections, string? Problem);

/// <summary>Keeps every version of every GC file.</summary>
public sealed class GcFileBook(Store store, TimeProvider clock)
{
    /// <summary>False for a version that is known already, and was read the same way then.</summary>
    public bool Receive(GcFile file, CompoundList compounds) => store.Write(session =>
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
        }

        return true;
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
}
