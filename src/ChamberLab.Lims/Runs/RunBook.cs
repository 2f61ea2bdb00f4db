using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Inbox;
using ChamberLab.Lims.Samples;

namespace ChamberLab.Lims.Runs;

/// <summary>Something that happened to a run, which its report lists.</summary>
public sealed record RunNote(DateTimeOffset Time, string Text);

/// <summary>Runs and their changes of state.</summary>
public sealed class RunBook(Store store, TimeProvider clock)
{
    public IReadOnlyList<Run> All() => store.Read(session => RunRow.Where(session, "1 = 1"));

    public IReadOnlyList<Run> Open() => store.Read(session => RunRow.Where(session, "State IN ('running', 'finished')"));

    public Run Get(long id) => store.Read(session => RunRow.Get(session, id));

    public Run Start(RunRequest request) => store.Write(session =>
    {
        var plan = request.Plan(clock.GetUtcNow());

        // Runs in one chamber never overlap, so only the latest can be in the way. An aborted one may be entered anew from its old start.
        var before = RunRow.Where(session, "Id = (SELECT MAX(Id) FROM Runs WHERE Chamber = @Id AND State <> 'aborted')", new { request.Chamber.Id });
        if (before is [var other] && other.EndWith(SampleRow.Valid(session, other.Id)) is var end && (other.State == RunState.Running || end > plan.Start))
        {
            throw new InputException($"Chamber {other.Chamber} is taken by {other} until {other.Clock(end)}."
                + (other.State == RunState.Running ? " Close or abort that run first." : ""));
        }

        var id = RunRow.Insert(session, request, plan);
        AlarmBook.EndShelves(session, request.Chamber.Id, clock.GetUtcNow());
        OnLineSamples.Make(session, clock.GetUtcNow());
        return RunRow.Get(session, id);
    });

    /// <summary>Frees the chamber once the test's time is up and its last sample is drawn, or can no longer be.</summary>
    public bool FinishIfDue(Run run)
    {
        var now = clock.GetUtcNow();
        if (run.State != RunState.Running || now < run.Plan.PlannedEnd)
        {
            return false;
        }

        var sampled = !run.Plan.Unsampled(store.Read(session => SampleRow.Valid(session, run.Id))).Contains(run.Plan.Hours);
        return (sampled || now >= run.Plan.LastChance) && store.Write(session =>
            session.Execute("UPDATE Runs SET State = 'finished', Revision = Revision + 1 WHERE Id = @Id AND State = 'running'", new { run.Id })) == 1;
    }

    /// <summary>Ends the test now if it still runs, and has it reported with what it has.</summary>
    public Run Close(long id, string reason) => End(id, RunState.Finished, reason);

    /// <summary>Ends it without a report. Its records stay.</summary>
    public Run Abort(long id, string reason) => End(id, RunState.Aborted, reason);

    public void AddNote(Run run, DateTimeOffset time, string text) =>
        store.Write(session => session.Insert("RunNotes", new { Run = run.Id, TimeMs = time.Ms(), Note = Stored.Cut(text, 2000) }));

    public IReadOnlyList<RunNote> Notes(Run run) =>
    [
        .. store.Read(session => session.Query<(long TimeMs, string Note)>("SELECT TimeMs, Note FROM RunNotes WHERE Run = @Id ORDER BY TimeMs, Id", new { run.Id }))
            .Select(row => new RunNote(Stored.Time(row.TimeMs), row.Note)),
    ];

    /// <summary>The measured quantities whose set-points have been read back for this run.</summary>
    public IReadOnlyList<Quantity> SetPointsConfirmed(Run run) =>
        [.. store.Read(session => session.Query<string>("SELECT Quantity FROM SetPoints WHERE Run = @Id", new { run.Id })).Select(Names.Parse<Quantity>)];

    public void ConfirmSetPoint(Run run, Quantity quantity, string device, double value) => store.Write(session =>
    {
        var row = new { Run = run.Id, Quantity = quantity.Name(), Device = device, Value = value, ConfirmedMs = clock.GetUtcNow().Ms() };
        if (session.Scalar<long>("SELECT COUNT(*) FROM SetPoints WHERE Run = @Run AND Quantity = @Quantity", row) == 0)
        {
            session.InsertAll("SetPoints", [row]);
        }
    });

    /// <summary>Has every open run assessed again, as after a change to the lab's compounds.</summary>
    public void ReviseOpen() => store.Write(session => session.Execute("UPDATE Runs SET Revision = Revision + 1 WHERE State IN ('running', 'finished')"));

    private Run End(long id, RunState state, string reason) => store.Write(session =>
    {
        var run = RunRow.GetOpen(session, id);
        session.Execute(
            "UPDATE Runs SET State = @state, ClosedMs = @closed, CloseReason = @reason, Revision = Revision + 1 WHERE Id = @id",
            new { id, state = state.Name(), closed = (run.ClosedAt ?? clock.GetUtcNow()).Ms(), reason = Stored.Required(reason, "The reason") });
        foreach (var sample in SampleRow.Valid(session, id))
        {
            TubeMatcher.Rematch(session, Spelling.Key(sample.Tube));
        }

        return RunRow.Get(session, id);
    });
}
