using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Quantitation;

namespace ChamberLab.Analysis.Runs;

/// <summary>What the samples so far give. It does not depend on the order in which they came.</summary>
/// <param name="Series">The scheme's analytes first.</param>
/// <param name="Problems">Each amount that could not be used, with its tube and the reason.</param>
/// <param name="TvocBasis">What TVOC means here, in words; null without any.</param>
public sealed record RunResults(IReadOnlyList<EmissionSeries> Series, IReadOnlyList<string> Problems, string? TvocBasis)
{
    public static RunResults None { get; } = new([], [], null);

    /// <param name="airChanges">Not read where the rate was entered by hand.</param>
    public static RunResults Of(TestPlan plan, IEnumerable<AnalysedSample> samples, ConditionLog airChanges, CompoundList compounds)
    {
        var list = plan.Scheme?.TvocCompounds ?? [];
        var analysed = samples.Where(sample => sample.Peaks.Count > 0).OrderBy(sample => sample.Sample.Middle).ThenBy(sample => sample.Sample.Tube, StringComparer.Ordinal).ToList();

        // A compound that is on no list is spelt one way throughout: the scheme's, or the first tube's.
        var spellings = list.Concat(analysed.SelectMany(sample => sample.Peaks).Select(peak => peak.Name).OfType<string>()).ToLookup(compounds.KeyOf);
        var tubes = analysed.Select(sample => sample with { Peaks = [.. sample.Peaks.Select(peak => peak with { Name = peak.Name is null ? null : spellings[compounds.KeyOf(peak.Name)].First() })] })
            .Select(sample => TubeResult.Of(sample, compounds, list)).ToList();
        if (tubes.Count == 0)
        {
            return None;
        }

        var overall = Rate(plan.Start, tubes.Max(tube => tube.Sample.End));
        var judged = plan.Scheme?.Limits.Select(limit => limit.Analyte) ?? [CompoundList.Tvoc];
        var present = tubes.SelectMany(tube => tube.Concentrations.Keys).ToList();
        var series = judged.Intersect(present).Union(present)
            .Select(analyte => EmissionSeries.Of(analyte, SideBySide(tubes, analyte).Select(set => Point(set, analyte)), overall, plan.Loading, ModelFit.Models, Weights.Relative));
        var bases = tubes.Where(tube => tube.Concentrations.ContainsKey(CompoundList.Tvoc)).Select(tube => tube.TvocSummed).Distinct()
            .Select(summed => summed ? $"the sum of {string.Join(", ", list)}" : "the total that the GC reported").ToList();
        return new(
            [.. series],
            [.. tubes.SelectMany(tube => tube.Problems.Select(problem => $"Tube {tube.Sample.Tube}: {problem}"))],
            bases.Count == 0 ? null : string.Join(" in some samples, and in others ", bases));

        double? Rate(DateTimeOffset from, DateTimeOffset to) =>
            plan.EnteredByHand.TryGetValue(Quantity.AirChanges, out var entered) ? entered : airChanges.Mean(from, to) is > 0 and var mean ? mean : null;

        // The air in the chamber is what the last air change brought, so that is the flow which diluted the sample.
        EmissionPoint Point(List<TubeResult> set, string analyte)
        {
            var from = set.Min(tube => tube.Sample.Start).AddHours(-1 / plan.Method.Bands[Quantity.AirChanges].Target);
            var window = (From: from > plan.Start ? from : plan.Start, To: set.Max(tube => tube.Sample.End));
            return new(
                set.Average(tube => plan.HoursOf(tube.Sample)),
                Measured.Sum(set.Select(tube => tube.Concentrations[analyte])).Times(1.0 / set.Count),
                Rate(window.From, window.To))
            {
                Window = window,
                Tubes = string.Join(", ", set.Select(tube => tube.Sample.Tube)),
            };
        }
    }

    public EmissionSeries? For(string analyte) => Series.FirstOrDefault(series => CompoundList.Key(series.Analyte) == CompoundList.Key(analyte));

    // Tubes are duplicates when each was sampling at the other's middle.
    private static List<List<TubeResult>> SideBySide(List<TubeResult> tubes, string analyte)
    {
        var sets = new List<List<TubeResult>>();
        foreach (var tube in tubes.Where(tube => tube.Concentrations.ContainsKey(analyte)))
        {
            if (sets.Count == 0 || tube.Sample.Middle >= sets[^1][0].Sample.End || sets[^1][0].Sample.Middle <= tube.Sample.Start)
            {
                sets.Add([]);
            }

            sets[^1].Add(tube);
        }

        return sets;
    }
}
