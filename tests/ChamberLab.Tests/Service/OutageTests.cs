using System.Text.Json.Nodes;
using ChamberLab.Tests.Support;
using ChamberLab.Tests.Web;

namespace ChamberLab.Tests.Service;

[Collection("storage")]
public class OutageTests
{
    public static TheoryData<string> Providers => TestDatabase.Providers;

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task What_comes_while_the_database_is_away_waits_across_a_restart_and_arrives_once(string provider)
    {
        using var database = new TestDatabase(provider);
        using var relay = database.ConnectionString is { } server ? new Relay(server) : null;
        await using var lab = new TestLab { ConnectionString = relay?.ConnectionString, PollSeconds = 300 };
        await lab.Start();
        await lab.StartRun("--sample-at", "0.25,48");
        await lab.Until(0.5);
        await lab.AddSample("T", 0.25);

        Away(true);
        await lab.Export("T", 100);
        Directory.Delete(lab.Files["gc/T.D"], recursive: true);
        await lab.Stop();
        await lab.Pass(5);
        lab.Climate = TestLab.Steady with { Temperature = 30 };
        await lab.Start();
        await lab.Until(1.25);
        using var nobody = new Visitor(lab.Service.Url);
        var health = JsonNode.Parse(await nobody.Text("/healthz"))!;
        Assert.Equal(("Unhealthy", "away", 1, true), (health["status"].Text(), health["database"].Text(), health["spool"]!["waitingGcFiles"].Number(), health["spool"]!["waitingBytes"].Number() > 0));
        Assert.Contains("specimen P-1: temperature 30.00 °C", lab.Log);

        Away(false);
        await lab.Until(1.5);
        Assert.Equal("Healthy", JsonNode.Parse(await nobody.Text("/healthz"))!["status"].Text());
        Assert.Single(await lab.Alarms("outOfBand"));
        await lab.Stop();

        Assert.Equal(Enumerable.Range(0, 20).Select(poll => poll * 5.0), await lab.Temperatures());
        Given.Near(62.5, (await lab.Run())["points"].Items().Single()["emissionFactor"].Number());
        Assert.Contains("Nothing was recorded from 2026-01-05 00:45 to 2026-01-05 00:50", (await lab.Do("run", "show", "1")).Out);
        Assert.Empty(Directory.GetFiles(lab.Files["data/spool"], "*.jsonl"));

        // A file cannot be away, so its tables go.
        void Away(bool away)
        {
            if (relay is not null)
            {
                relay.Pulled = away;
                return;
            }

            lab.Behind(string.Concat(new[] { "Stations", "Readings", "Alarms", "Runs", "GcFiles" }.Select(table => away ? $"ALTER TABLE {table} RENAME TO Away{table};" : $"ALTER TABLE Away{table} RENAME TO {table};")));
        }
    }

    [SkippableFact]
    public async Task Two_stations_share_a_lab_and_one_alarms_when_the_other_falls_silent()
    {
        using var database = TestDatabase.OnServerOnly();
        const string other = """{"id": "C2", "volumeLitres": 53, "temperature": "probe-1", "humidity": "probe-1"},""";
        await using var first = new TestLab { ConnectionString = database.ConnectionString, Lab = """ "station": "rack-1" """ };
        await using var second = new TestLab { ConnectionString = database.ConnectionString, Lab = """ "station": "rack-2" """, More = ("", other, ""), Climate = TestLab.Steady with { Temperature = 21 } };
        await first.Start();
        await second.Start();
        await first.Staff();
        await Task.WhenAll(first.Pass(2), second.Pass(2));

        Assert.Contains("Chamber C1 is recorded by station rack-1", second.Log);
        using (var visitor = new Visitor(second.Service.Url) { Token = (await first.Do("tokens", "add", "wall", "--role", "viewer", "--json")).Json["token"].Text() })
        {
            Assert.Equal([("C1", 25), ("C2", 21)], (await visitor.Json("wall"))["chambers"].Items().Select(chamber => (chamber["id"].Text(), chamber["values"]![0]!["value"].Number())));
        }

        (await first.Try("stations", "release", "rack-2", "--reason", "Gone")).Refused("is running");
        await second.Stop();
        await first.Pass(6);
        Assert.Contains("These chambers may be unwatched: C2", Assert.Single(await first.Alarms("station"))["message"].Text());
        await first.Do("stations", "release", "rack-2", "--reason", "Gone");
        await first.Pass(1);
        Assert.Empty(await first.Alarms("station"));
        await first.Do("verify");
    }
}
