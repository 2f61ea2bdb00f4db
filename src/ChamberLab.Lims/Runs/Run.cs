using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Lims.Runs;

public enum RunState
{
    Running,

    /// <summary>The chamber is free; samples and their results may still come.</summary>
    Finished,

    /// <summary>Nothing of it changes any more.</summary>
    Reported,
    Aborted,
}

/// <summary>One specimen's test in one chamber.</summary>
/// <param name="ClosedAt">When a person closed or aborted it, for <paramref name="CloseReason"/>.</param>
/// <param name="Revision">Counts changes to what its results rest on.</param>
/// <param name="Assessed">Whether the stored results are those of this revision.</param>
public sealed record Run(
    long Id,
    string Chamber,
    Specimen Specimen,
    TestPlan Plan,
    TimeZoneInfo Zone,
    bool Demonstration,
    RunState State,
    DateTimeOffset? ClosedAt,
    string? CloseReason,
    long Revision,
    bool Assessed)
{
    public bool IsOpen => State is RunState.Running or RunState.Finished;

    /// <summary>How an alarm names it.</summary>
    public string Place => $"Chamber {Chamber}, specimen {Specimen.Name}";

    /// <summary>When the test ends or ended.</summary>
    public DateTimeOffset EndWith(IEnumerable<AirSample> samples) => Plan.EndWith(samples) is var end && ClosedAt < end ? ClosedAt.Value : end;

    public string Clock(DateTimeOffset time) => Figures.Clock(time, Zone);

    public override string ToString() => $"run {Id} ({Specimen.Name})";
}
