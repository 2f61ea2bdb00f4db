using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.QualityControl;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Conformity;

public enum Outcome
{
    /// <summary>No verdict can be given.</summary>
    None,
    Pass,
    Fail,
}

/// <summary>One limit against its measured emission factor, both in µg/(m²·h).</summary>
/// <param name="Reason">Why there is no outcome.</param>
public sealed record Finding(string Analyte, double Limit, double? Hours, Measured? EmissionFactor, Outcome Outcome, string? Reason);

/// <summary>A statement of conformity by simple acceptance. It rests on measured steady-state emission factors, never on a model.</summary>
/// <param name="Reasons">Why there is no verdict.</param>
public sealed record Verdict(Outcome Outcome, IReadOnlyList<Finding> Findings, IReadOnlyList<string> Reasons)
{
    public static Verdict Of(TestPlan plan, RunResults results, IReadOnlyList<ConditionLog> logs, DateTimeOffset end)
    {
        if (plan.Scheme is not { } scheme)
        {
            return new(Outcome.None, [], ["No scheme was asked for."]);
        }

        var findings = Preview(plan, results).Select(finding => Disturbance(plan, DecidingPoint(plan, results, finding.Analyte), logs) is { } reason
            ? finding with { Outcome = Outcome.None, Reason = $"Around the deciding sample for {finding.Analyte}, {reason}." }
            : finding).ToList();

        // Good hours after the deciding one must not make up for bad ones before it.
        var faults = RunConditions.Of(plan, logs, plan.Start.AddHours(scheme.Hours)).Faults is [_, ..] early ? early : RunConditions.Of(plan, logs, end).Faults;
        if (faults.Count > 0)
        {
            return new(Outcome.None, [.. findings.Select(finding => finding with { Outcome = Outcome.None })], faults);
        }

        List<string> reasons = [.. findings.Select(finding => finding.Reason).OfType<string>()];
        return findings.Any(finding => finding.Outcome == Outcome.Fail) ? new(Outcome.Fail, findings, [])
            : new(reasons.Count == 0 ? Outcome.Pass : Outcome.None, findings, reasons);
    }

    /// <summary>What each limit's own result says, before the conditions are considered.</summary>
    public static IEnumerable<Finding> Preview(TestPlan plan, RunResults results) =>
        plan.Scheme?.Limits.Select(limit => Judge(limit, DecidingPoint(plan, results, limit.Analyte), plan.Scheme.Hours)) ?? [];

    private static EmissionPoint? DecidingPoint(TestPlan plan, RunResults results, string analyte) =>
        results.For(analyte)?.Points.Where(point => plan.Meets(point.Hours, plan.Scheme!.Hours)).MinBy(point => Math.Abs(point.Hours - plan.Scheme!.Hours));

    // A short fault leaves the test valid, and still spoils the sample that is drawn in it: with the flow off, C·N/L is near zero.
    private static string? Disturbance(TestPlan plan, EmissionPoint? point, IReadOnlyList<ConditionLog> logs) => point?.Window is not var (from, to) ? null
        : logs.Where(log => !plan.EnteredByHand.ContainsKey(log.Quantity)).Select(log => ConditionSummary.Of(log, plan.Method.Bands[log.Quantity], from, to)).Select(one =>
            one.Mean is not { } mean || one.Gaps.Sum(gap => (gap.End - gap.Start).Ticks) * 2 > (to - from).Ticks ? $"the record of {one.Quantity.Label().ToLowerInvariant()} is mostly gap"
            : !one.Band.Contains(mean) ? $"{one.Quantity.Label().ToLowerInvariant()} averaged {one.Quantity.Format(mean)} {one.Quantity.Unit()}, outside {one.Band}"
            : null).FirstOrDefault(reason => reason is not null);

    private static Finding Judge(Limit limit, EmissionPoint? point, double hours)
    {
        // The margin is binary rounding, so that a result exactly at the limit passes.
        var most = limit.EmissionFactor * (1 + 1e-12);
        var subject = $"{limit.Analyte} at {Figures.Hours(hours)} h";
        (Outcome Outcome, string? Reason) judged = point?.SteadyState switch
        {
            null when point is null => (Outcome.None, $"There is no result for {subject}."),
            null => (Outcome.None, $"No air flow was recorded for {subject}."),
            _ when point.Flags.FirstOrDefault(flag => flag.Check != QcCheck.SamplingTime) is { } flag => (Outcome.None, $"Quality control failed for {subject}. {flag.Text}"),
            { } factor when factor.Detected > most => (Outcome.Fail, null),
            { AtMost: null } => (Outcome.None, $"For {subject}, a compound was not detected and its detection limit is not known."),
            { } factor when factor.AtMost > most => (Outcome.None, $"For {subject}, the detection limit is too high to show that the limit is met."),
            _ => (Outcome.Pass, null),
        };
        return new(limit.Analyte, limit.EmissionFactor, point?.Hours, point?.SteadyState, judged.Outcome, judged.Reason);
    }
}
