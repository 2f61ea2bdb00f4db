namespace ChamberLab.Analysis.Conditions;

/// <summary>From the first reading outside the band to the first one back inside, or to the end of the period.</summary>
public sealed record Excursion(DateTimeOffset Start, DateTimeOffset End, double Extreme);

/// <summary>A time without a value, with the first reason for it.</summary>
public sealed record Gap(DateTimeOffset Start, DateTimeOffset End, Quality Reason);

/// <summary>What one quantity did over a period. Mean and deviation are weighted by time.</summary>
/// <param name="InBand">The share of the whole period, 0 to 1. A gap is never in band.</param>
public sealed record ConditionSummary(
    Quantity Quantity,
    Band Band,
    double? Mean,
    double? StandardDeviation,
    double? Min,
    double? Max,
    double InBand,
    IReadOnlyList<Excursion> Excursions,
    IReadOnlyList<Gap> Gaps)
{
    public static ConditionSummary Of(ConditionLog log, Band band, DateTimeOffset from, DateTimeOffset to)
    {
        var stretches = log.Stretches(from, to).ToList();
        var good = stretches.Where(stretch => stretch.Value is not null).ToList();
        var mean = log.Mean(from, to);
        var variance = good.Sum(stretch => (stretch.Value - mean) * (stretch.Value - mean) * stretch.Hours) / good.Sum(stretch => stretch.Hours);
        var inside = good.Where(stretch => band.Contains(stretch.Value!.Value)).Sum(stretch => (stretch.End - stretch.Start).Ticks);
        return new(
            log.Quantity,
            band,
            mean is null ? null : Math.Round(mean.Value, 10),
            mean is null ? null : Math.Sqrt(variance!.Value),
            good.Min(stretch => stretch.Value),
            good.Max(stretch => stretch.Value),
            to > from ? (double)inside / (to - from).Ticks : 0,
            FindExcursions(good, band, to),
            FindGaps(stretches));
    }

    /// <summary>Excursions and gaps, in words.</summary>
    public IEnumerable<(Quantity Quantity, DateTimeOffset Start, DateTimeOffset End, string What)> Departures() =>
        Excursions.Select(excursion => (Quantity, excursion.Start, excursion.End, $"Out of band, as far as {Quantity.Format(excursion.Extreme)} {Quantity.Unit()}"))
            .Concat(Gaps.Select(gap => (Quantity, gap.Start, gap.End, $"Gap: {gap.Reason.Label()}")));

    private static List<Excursion> FindExcursions(List<Stretch> good, Band band, DateTimeOffset to)
    {
        var excursions = new List<Excursion>();
        var outside = false;
        foreach (var stretch in good)
        {
            var value = stretch.Value!.Value;
            var wasOutside = outside;
            outside = !band.Contains(value);
            if (outside && !wasOutside)
            {
                excursions.Add(new(stretch.Start, to, value));
            }
            else if (outside && Math.Abs(value - band.Target) > Math.Abs(excursions[^1].Extreme - band.Target))
            {
                excursions[^1] = excursions[^1] with { Extreme = value };
            }
            else if (!outside && wasOutside)
            {
                excursions[^1] = excursions[^1] with { End = stretch.Start };
            }
        }

        return excursions;
    }

    private static List<Gap> FindGaps(List<Stretch> stretches)
    {
        var gaps = new List<Gap>();
        foreach (var stretch in stretches.Where(stretch => stretch.Value is null))
        {
            if (gaps.Count > 0 && gaps[^1].End == stretch.Start)
            {
                gaps[^1] = gaps[^1] with { End = stretch.End };
            }
            else
            {
                gaps.Add(new(stretch.Start, stretch.End, stretch.Quality));
            }
        }

        return gaps;
    }
}
