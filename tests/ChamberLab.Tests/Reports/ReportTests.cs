using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Runs;
using ChamberLab.Reports;
using ChamberLab.Tests.Support;
using static ChamberLab.Tests.Support.Given;

namespace ChamberLab.Tests.Reports;

public class ReportTests
{
    [Fact]
    public async Task Names_print_in_each_script_and_a_missing_glyph_is_spelt_out()
    {
        var text = await Render(new("臺灣乳膠漆", "水性涂料样品", "친환경페인트", "ホルムアルデヒド対策", "(a) \\ 🧪"), Found("TVOC", 100));

        Assert.All(["臺灣乳膠漆", "水性涂料样品", "친환경페인트", "ホルムアルデヒド対策", "(a) \\ [U+1F9EA]"], name => Assert.Contains(name, text));
    }

    [Fact]
    public async Task Long_text_breaks_across_lines_and_pages_with_nothing_lost()
    {
        var text = await Render(new("P-1", new string('漆', 1000), new string('Q', 1000), Preparation: string.Join('\n', Enumerable.Repeat("§", 200))), Found("TVOC", 100));

        Assert.Equal((1000, 200), (text.Count('漆'), text.Count('§')));
        Assert.InRange(text.Count('Q'), 1000, 1005);
    }

    [Fact]
    public async Task A_result_just_over_the_limit_shows_the_digit_that_fails_it() =>
        Assert.Contains("TVOC 48 190.01 190 Fail", await Render(new("P-1"), Found("TVOC", 304.016)));

    [Fact]
    public async Task Not_detected_is_printed_with_its_limit_and_never_as_zero() =>
        Assert.Contains("Formaldehyde 48 < 6.25 80 Pass", await Render(new("P-1"), Found("TVOC", 100), NotFound("formaldehyde", 10)));

    private static async Task<string> Render(Specimen specimen, params Peak[] peaks)
    {
        var (plan, logs, sample) = (Plan(48), SteadyLogs(49), Sample("T", 48));
        var results = RunResults.Of(plan, [Analysed(sample, peaks)], logs[2], Standards.Compounds);
        using var scratch = new Scratch();
        await File.WriteAllBytesAsync(scratch["r.pdf"], ReportPdf.Render(new()
        {
            Number = "2026-0001",
            Issued = sample.End,
            Laboratory = new("Lab", null),
            Zone = TimeZoneInfo.Utc,
            Demonstration = false,
            Chamber = "C1",
            Specimen = specimen,
            Plan = plan,
            End = sample.End,
            Logs = logs,
            Results = results,
            Verdict = Verdict.Of(plan, results, logs, sample.End),
            Samples = [new(sample, [])],
            Sensors = [],
            Alarms = [],
            Deviations = [],
        }));
        return await Pdf.Text(scratch["r.pdf"]);
    }
}
