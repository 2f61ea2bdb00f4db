using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Inbox;

public sealed record UnreadableFile(long Id, string Path, DateTimeOffset Received, string Problem);

public sealed record WaitingInjection(long Id, long File, string Path, string Sample, DateTimeOffset? InjectedAt, string Reason);

/// <summary>What could not be read or matched, each with its reason.</summary>
public sealed class InboxBook(Store store)
{
    public IReadOnlyList<UnreadableFile> Files() =>
    [
        .. store.Read(session => session.Query<(long Id, string Path, long ReceivedMs, string Problem)>(
                "SELECT Id, Path, ReceivedMs, Problem FROM GcFiles WHERE State = 'unreadable' ORDER BY Id"))
            .Select(row => new UnreadableFile(row.Id, row.Path, Stored.Time(row.ReceivedMs), row.Problem)),
    ];

    public IReadOnlyList<WaitingInjection> Injections() =>
    [
        .. store.Read(session => InjectionRow.Where(session, "i.State = 'waiting'"))
            .Select(row => new WaitingInjection(row.Id, row.GcFile, row.Path, row.SampleName, Stored.Time(row.InjectedMs), row.Reason ?? "")),
    ];

    public void DismissFile(long id, string reason) => store.Write(session =>
        session.Execute("UPDATE GcFiles SET State = 'dismissed', DismissReason = @reason WHERE Id = @id AND State = 'unreadable'", new { id, reason = Stored.Required(reason, "The reason") }) == 1
            ? id
            : throw new InputException($"File {id} is not in the inbox."));

    /// <summary>Sets an injection aside for good. Its peaks stay on record.</summary>
    public void DismissInjection(long id, string reason) => store.Write(session =>
    {
        var injection = InjectionRow.Where(session, "i.Id = @id AND i.State = 'waiting'", new { id }).FirstOrDefault() ?? throw new InputException($"Injection {id} is not in the inbox.");
        injection.Move(session, InjectionState.Dismissed, injection.Sample, Stored.Required(reason, "The reason"));
        TubeMatcher.Rematch(session, injection.TubeKey);
    });
}
