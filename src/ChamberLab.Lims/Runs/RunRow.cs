using System.Text.Json;
using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Runs;

/// <summary>A row of Runs.</summary>
internal sealed record RunRow(
    long Id, string Chamber, string Specimen, string? Product, string? Customer, string? Batch, string? Preparation,
    string MethodJson, string? SchemeJson, double VolumeLitres, double AreaM2, long StartMs, string SamplingHours, string EnteredByHand,
    string TimeZone, long Demonstration, string State, long? ClosedMs, string? CloseReason, long Revision, long AssessedRevision)
{
    private static readonly string Select = $"SELECT {string.Join(", ", typeof(RunRow).GetProperties().Select(column => column.Name))} FROM Runs";

    public static List<Run> Where(Session session, string condition, object? parameters = null) =>
        [.. session.Query<RunRow>($"{Select} WHERE {condition} ORDER BY Id", parameters).Select(row => row.ToRun())];

    public static Run Get(Session session, long id) => Where(session, "Id = @id", new { id }) is [var run] ? run : throw new InputException($"There is no run {id}.");

    /// <summary>Refuses a run that is reported or aborted.</summary>
    public static Run GetOpen(Session session, long id) =>
        Get(session, id) is var run && run.IsOpen ? run : throw new InputException($"Run {id} ({run.Specimen.Name}) is {run.State.Name()}, and cannot be changed.");

    /// <summary>Marks the run's results as out of date.</summary>
    public static void Revise(Session session, long id) => session.Execute("UPDATE Runs SET Revision = Revision + 1 WHERE Id = @id", new { id });

    public static long Insert(Session session, RunRequest request, TestPlan plan) => session.Insert("Runs", new
    {
        Chamber = request.Chamber.Id,
        Specimen = Stored.Required(request.Specimen.Name, "The specimen's name", 200),
        Product = Stored.Optional(request.Specimen.Product, "The product"),
        Customer = Stored.Optional(request.Specimen.Customer, "The customer"),
        Batch = Stored.Optional(request.Specimen.Batch, "The batch"),
        Preparation = Stored.Optional(request.Specimen.Preparation, "The preparation"),
        MethodJson = plan.Method.Json,
        SchemeJson = plan.Scheme?.Json,
        plan.VolumeLitres,
        plan.AreaM2,
        StartMs = plan.Start.Ms(),
        SamplingHours = JsonSerializer.Serialize(plan.SamplingHours),
        EnteredByHand = JsonSerializer.Serialize(plan.EnteredByHand.ToDictionary(entry => entry.Key.Name(), entry => entry.Value)),
        TimeZone = request.Chamber.Zone.Id,
        Demonstration = request.Demonstration ? 1L : 0,
        State = RunState.Running.Name(),
        Revision = 0L,
        AssessedRevision = 0L,
    });

    private Run ToRun() => new(
        Id,
        Chamber,
        new(Specimen, Product, Customer, Batch, Preparation),
        new(
            TestMethod.Parse(MethodJson, $"the method of run {Id}"),
            SchemeJson is null ? null : Scheme.Parse(SchemeJson, $"the scheme of run {Id}"),
            VolumeLitres,
            AreaM2,
            Stored.Time(StartMs),
            JsonSerializer.Deserialize<double[]>(SamplingHours)!,
            JsonSerializer.Deserialize<Dictionary<string, double>>(EnteredByHand)!.ToDictionary(entry => Names.Parse<Quantity>(entry.Key), entry => entry.Value)),
        WallClock.Zone(TimeZone),
        Demonstration == 1,
        Names.Parse<RunState>(State),
        Stored.Time(ClosedMs),
        CloseReason,
        Revision,
        Revision == AssessedRevision);
}
