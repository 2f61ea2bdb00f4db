using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Samples;

namespace ChamberLab.Lims.Inbox;

/// <summary>
/// Matches a tube's injections to its samples. Tubes are cleaned and used again, so the time decides.
/// It is worked out afresh after each change, so files and samples may come in any order.
/// </summary>
internal static class TubeMatcher
{
    // How far the GC's clock may be behind the service's.
    private const long SlackMs = 10 * TimeSpan.MillisecondsPerMinute;

    public static void Rematch(Session session, string key)
    {
        var condition = $"i.TubeKey = @key AND i.State IN ('waiting', 'matched') AND NOT {InjectionRow.Frozen}";
        var injections = InjectionRow.Where(session, condition, new { key });
        if (injections.Count == 0)
        {
            return;
        }

        var samples = SampleRow.Where(session, "s.TubeKey = @key", new { key });
        var compounds = PeakRow.Where(session, condition, new { key }).ToDictionary(
            peaks => peaks.Key, peaks => peaks.Where(peak => peak is { Name: not null, InternalStandard: false }).Select(peak => Spelling.Key(peak.Name!)).ToHashSet());
        var found = injections.Select(injection => (Injection: injection, Match: compounds.GetValueOrDefault(injection.Id) is { Count: > 0 }
            ? Match(injection, samples)
            : (null, "It has no named compound. Calibrate the GC's method, and export the report again."))).ToList();
        foreach (var (injection, (sample, reason)) in found)
        {
            var rival = sample is null ? null : found.FirstOrDefault(other =>
                other.Injection != injection && other.Match.Sample == sample && compounds[other.Injection.Id].Overlaps(compounds[injection.Id])).Injection;
            injection.Move(
                session,
                sample is null || rival is not null ? InjectionState.Waiting : InjectionState.Matched,
                sample?.Id,
                rival is null ? reason : $"Injection {rival.Id} gives the same compounds for sample {sample!.Id}. Dismiss one, or record the tube's other sample.");
        }
    }

    private static (SampleRow? Sample, string? Reason) Match(InjectionRow injection, List<SampleRow> samples)
    {
        if (injection.InjectedMs is { } injected)
        {
            // A void sample still takes its injection, which must not fall to an older use of the tube. One that was entered anew overlaps it, and wins.
            var before = samples.Where(sample => sample.EndMs <= injected + SlackMs).ToList();
            var latest = before.LastOrDefault();
            var valid = before.LastOrDefault(sample => sample is { VoidReason: null, RunState: not "aborted" }
                && (sample == latest || sample.EndMs > latest!.StartMs || sample.Id > latest.Id));
            return (valid ?? latest) switch
            {
                null when samples.Count == 0 => (null, "No sample is recorded on this tube."),
                null => (null, "No sample on this tube ended before the injection. Check the GC's clock, and the folder's timeZone and dateOrder."),
                { VoidReason: not null } sample => (null, $"Sample {sample.Id} on this tube is void."),
                { RunIsOpen: false } sample => (null, $"The tube's last sample belongs to run {sample.Run}, which is {sample.RunState}."),
                var sample => (sample, null),
            };
        }

        return samples.Where(sample => sample is { VoidReason: null, RunIsOpen: true } && sample.StartMs <= injection.WrittenMs + SlackMs).ToList() switch
        {
            [var one] => (one, null),
            [] => (null, "No open run has a sample on this tube from before the file was written."),
            var many => (null, $"The tube was used for samples {string.Join(" and ", many.Select(sample => sample.Id))}, and the file gives no injection time. Add a column \"injected\"."),
        };
    }
}
