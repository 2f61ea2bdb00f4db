using ChamberLab.Analysis.Conditions;
using ChamberLab.Lims.Inbox;
using ChamberLab.Lims.Runs;
using ChamberLab.Tests.Support;
using static ChamberLab.Tests.Lims.Ledger;
using static ChamberLab.Tests.Support.Given;

namespace ChamberLab.Tests.Lims;

// Each starts with tube T1 at 24 h and T2 at 48 h.
[Collection("storage")]
public class CorrectionTests
{
    public static TheoryData<string> Providers => TestDatabase.Providers;

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_file_that_grows_does_not_undo_a_correction_made_elsewhere(string provider)
    {
        using var lab = Sampled(provider, out var run);
        lab.Receive("all.csv", Injected("T2", 49, 100, "HCHO"));
        lab.Receive("fix.csv", Injected("T2", 49, 1000, "formaldehyde"));

        lab.Receive("all.csv", Injected("T2", 49, 100, "HCHO"), Injected("T1", 50, 7));

        Assert.Equal([7, 1000], lab.Amounts(run));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_mended_tube_id_moves_a_result_that_has_no_time(string provider)
    {
        using var lab = Sampled(provider, out var run);

        lab.Receive("a.csv", Injected("T2", null, 100));
        lab.Receive("a.csv", Injected("T1", null, 100));

        Assert.Equal([100, null], lab.Amounts(run));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void The_same_bytes_are_read_again_when_the_folders_time_zone_was_wrong(string provider)
    {
        using var lab = Sampled(provider, out var run);

        foreach (var hours in new[] { 41, 49 })
        {
            lab.Records.GcFiles.Receive(new("a.csv", Start, [1], "test", [Injected("T2", hours, 100)], null), Standards.Compounds);
        }

        Assert.Equal([null, 100], lab.Amounts(run));
        Assert.Empty(lab.Records.Inbox.Injections());
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_row_deleted_from_a_file_is_held_but_the_next_sequence_may_overwrite_it(string provider)
    {
        using var lab = Sampled(provider, out var run);
        lab.Receive("a.csv", Injected("T1", 49, 500), Injected("T2", 50, 100));

        lab.Receive("a.csv", Injected("T1", 49, 500));
        lab.Receive("a.csv", Injected("Blank", 60, 1));

        Assert.Equal([500, null], lab.Amounts(run));
        Assert.Contains(lab.Assess(run).Missing(), sentence => sentence.Contains("T2 has a result that is withdrawn"));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_correction_of_some_compounds_does_not_drop_the_others_unnoticed(string provider)
    {
        using var lab = Sampled(provider, out var run);
        lab.Receive("a.csv", new TimedInjection("T2", Start.AddHours(49), [Found("toluene", 10), Found("styrene", 20)]));

        lab.Receive("fix.csv", Injected("T2", 49, 11, "toluene"));

        Assert.Equal([null, null], lab.Amounts(run));
        Assert.Equal(2, lab.Records.Inbox.Injections().Count);
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_correction_that_cannot_be_read_holds_the_report_back(string provider)
    {
        using var lab = Sampled(provider, out var run);
        lab.Receive("a.csv", Injected("T1", 49, 500), new("T2", Start.AddHours(50), [Found("TVOC", 100), Found("HCHO", 5)]));
        lab.Records.Readings.Add([new(lab.Records.Readings.Open(new(0, "C1", Quantity.Flow, "mfc", Minute, 225, Calibration.None)),
            Reading.Good(Start.AddHours(48), Minute, 1.875))]);
        lab.Records.Runs.FinishIfDue(run);
        Assert.True(lab.Assess(run).ReadyToReport);

        lab.Records.GcFiles.Receive(new("a.csv", Start, [9], null, [], "Ambiguous"), Standards.Compounds);

        Assert.False(lab.Assess(run).ReadyToReport);
    }

    private static Ledger Sampled(string provider, out Run run)
    {
        var lab = new Ledger(provider);
        run = lab.Start();
        lab.Records.Samples.Add(run.Id, Sample("T1", 24));
        lab.Records.Samples.Add(run.Id, Sample("T2", 48));
        return lab;
    }
}
