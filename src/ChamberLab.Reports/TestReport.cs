using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Reports;

public sealed record Laboratory(string Name, string? Address);

/// <summary>An air sample with the GC files behind its results.</summary>
public sealed record ReportedSample(AirSample Sample, IReadOnlyList<(string Path, string Sha256)> Files);

public sealed record ReportedSensor(Quantity Quantity, string Device, Calibration Calibration);

public sealed record ReportedAlarm(DateTimeOffset Raised, DateTimeOffset? Cleared, string Message);

/// <summary>Everything that a test report says.</summary>
public sealed record TestReport
{
    public required string Number { get; init; }

    public required DateTimeOffset Issued { get; init; }

    public required Laboratory Laboratory { get; init; }

    /// <summary>Times are printed in it.</summary>
    public required TimeZoneInfo Zone { get; init; }

    public required bool Demonstration { get; init; }

    public required string Chamber { get; init; }

    public required Specimen Specimen { get; init; }

    public required TestPlan Plan { get; init; }

    public required DateTimeOffset End { get; init; }

    public required IReadOnlyList<ConditionLog> Logs { get; init; }

    public required RunResults Results { get; init; }

    public required Verdict Verdict { get; init; }

    public required IReadOnlyList<ReportedSample> Samples { get; init; }

    public required IReadOnlyList<ReportedSensor> Sensors { get; init; }

    public required IReadOnlyList<ReportedAlarm> Alarms { get; init; }

    /// <summary>What departed from the plan, besides the conditions.</summary>
    public required IReadOnlyList<string> Deviations { get; init; }

    internal RunConditions Conditions() => RunConditions.Of(Plan, Logs, End);

    internal string Clock(DateTimeOffset time) => Figures.Clock(time, Zone);
}
