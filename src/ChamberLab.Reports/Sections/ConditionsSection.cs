using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Reports.Charts;
using ChamberLab.Reports.Pdf;

namespace ChamberLab.Reports.Sections;

/// <summary>The conditions achieved, and every departure from them.</summary>
internal static class ConditionsSection
{
    // A sensor that flickers at the edge of a band can make thousands.
    private const int MostListed = 60;

    public static void Write(Sheet sheet, TestReport report, RunConditions conditions)
    {
        var plan = report.Plan;
        sheet.Section("Conditions achieved", 200);
        sheet.Table(
            [new("Quantity", 1.9), new("Band", 1.1, true), new("Mean", 1, true), new("Std. dev.", 1, true), new("Lowest", 1, true), new("Highest", 1, true), new("Time in band", 1.2, true)],
            [
                .. conditions.Summaries.Select(one => (string[])
                [
                    Title(one.Quantity), one.Band.ToString(), .. new[] { one.Mean, one.StandardDeviation, one.Min, one.Max }.Select(value => one.Quantity.Format(value)), Figures.Percent(one.InBand),
                ]),
                .. plan.EnteredByHand.Select(entry => (string[])
                    [Title(entry.Key), plan.Method.Bands[entry.Key].ToString(), Figures.Plain(entry.Value), .. Enumerable.Repeat(Figures.Absent, 3), "not logged"]),
            ]);
        sheet.Paragraph(
            $"The method needs each quantity in band for {Figures.Percent(plan.Method.MinimumInBand)} of the time. A gap in the record never counts as in band. "
            + "In the charts the band is green, and gaps are grey.",
            Style.Small);
        foreach (var summary in conditions.Summaries)
        {
            var last = ReferenceEquals(summary, conditions.Summaries[^1]);
            var log = report.Logs.First(one => one.Quantity == summary.Quantity);
            PdfCanvas.Draw(sheet, ConditionChart.Of(log, summary, plan, report.End, last), last ? 119 : 105);
        }

        WriteDepartures(sheet, report, conditions);
        if (report.Alarms.Count > 0)
        {
            sheet.Subheading("Alarms");
            sheet.Table(
                [new("Raised", 1), new("Cleared", 1), new("Alarm", 3.6)],
                report.Alarms.Take(MostListed).Select(alarm => new[] { report.Clock(alarm.Raised), alarm.Cleared is { } cleared ? report.Clock(cleared) : "still active", alarm.Message }));
            WriteLeftOut(sheet, report.Alarms.Count, "first");
        }

        sheet.Subheading("Other deviations");
        sheet.Bullets([.. plan.EnteredByHand.Select(entry => $"{entry.Key.Label()} was entered by hand, and not logged.").Concat(report.Deviations).DefaultIfEmpty("None.")]);
    }

    private static void WriteDepartures(Sheet sheet, TestReport report, RunConditions conditions)
    {
        var departures = conditions.Summaries.SelectMany(one => one.Departures()).ToList();
        sheet.Subheading("Excursions and gaps");
        if (departures.Count == 0)
        {
            sheet.Bullets(["None."]);
            return;
        }

        sheet.Table(
            [new("Quantity", 1.1), new("From", 1.3), new("At (h)", 0.7, true), new("Lasting", 1, true), new("", 0.15), new("What", 2.6)],
            departures.OrderByDescending(one => one.End - one.Start).Take(MostListed).OrderBy(one => one.Start).Select(one => new[]
            {
                one.Quantity.Label(), report.Clock(one.Start), Figures.Hours(report.Plan.HoursAt(one.Start)), Figures.Duration(one.End - one.Start), "", one.What,
            }));
        WriteLeftOut(sheet, departures.Count, "longest");
    }

    private static void WriteLeftOut(Sheet sheet, int count, string which)
    {
        if (count > MostListed)
        {
            sheet.Paragraph($"These are the {MostListed} {which} of {count}. The laboratory's records hold them all.", Style.Small);
        }
    }

    private static string Title(Quantity quantity) => $"{quantity.Label()} ({quantity.Unit()})";
}
