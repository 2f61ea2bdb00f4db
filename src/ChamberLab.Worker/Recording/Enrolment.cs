using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Acquisition;
using ChamberLab.Worker.Hosting;
using ChamberLab.Worker.Notifications;

namespace ChamberLab.Worker.Recording;

/// <summary>What a start of the service does in the database, as soon as that answers.</summary>
internal sealed class Enrolment(Lab lab, IReadOnlyList<ChamberWatch> watches)
{
    private readonly DateTimeOffset started = lab.Clock.GetUtcNow();
    private readonly HashSet<long> noted = [];
    private IReadOnlyDictionary<string, string> taken = new Dictionary<string, string>();

    /// <summary>False for a chamber that another station records.</summary>
    public bool Has(string chamber) => !taken.Keys.Any(id => Spelling.Key(id) == Spelling.Key(chamber));

    public void Claim()
    {
        var (records, configuration) = (lab.Records, lab.Configuration);
        taken = records.Chambers.PutInService(lab.Station(records.Stations.All().FirstOrDefault(one => one.Id == lab.StationId)?.Seen ?? started), configuration.Chambers.Select(chamber => chamber.Chamber));
        if (configuration.Name is not null || records.Stations.All().Count == 1)
        {
            records.Lab.SetConfigured(configuration.Name, configuration.Address);
        }

        foreach (var (chamber, owner) in taken)
        {
            lab.Alarms.Raise(
                new(AlarmKind.Configuration, chamber, "taken"),
                $"Chamber {chamber} is recorded by station {owner}, and is left out here. Take it out of that station's configuration, or release that station, then restart this one.");
        }
    }

    /// <summary>Puts the time away on record. It comes after the last start's readings are stored, and before this one's.</summary>
    public void CarryOn()
    {
        var records = lab.Records;
        foreach (var run in records.Runs.Open(lab.StationId).Where(run => run.State == RunState.Running && run.Plan.Start <= started && !noted.Contains(run.Id)))
        {
            var last = records.Readings.LastTime(run.Chamber) is { } time && time > run.Plan.Start ? time : run.Plan.Start;
            records.Runs.AddNote(
                run.Id, $"The service was restarted. Nothing was recorded from {run.Clock(last)} to {run.Clock(started)} ({Figures.Duration(started > last ? started - last : TimeSpan.Zero)}).", deviation: true, last);
            noted.Add(run.Id);
            lab.Log.Write($"Carrying on with {run} in chamber {run.Chamber}. The gap since {run.Clock(last)} is on record.");
            if (!watches.Any(watch => watch.Holds(run)))
            {
                lab.Alarms.Raise(new(AlarmKind.Configuration, run.Chamber, "missing"), $"Chamber {run.Chamber} holds {run}, and is not being recorded: it is not in the configuration, or is at fault there.");
            }
        }

        foreach (var watch in watches.Where(watch => lab.Alarms.Active.Any(alarm => alarm.Key.Kind == AlarmKind.Sensor && watch.Owns(alarm.Key))))
        {
            var lately = records.Readings.LastTime(watch.Id)?.AddHours(-3);
            foreach (var last in records.Readings.Of(watch.Id, lately).GroupBy(one => one.Channel.Quantity, (_, same) => same.Last()).Where(one => one is { Reading.Quality: Quality.Stale, Raw: not null }))
            {
                watch.Settings.Devices.GetValueOrDefault(last.Channel.Quantity)?.WasFrozenAt(last.Channel.Quantity, last.Raw!.Value);
            }
        }

        // A kill may have come between the spool and the list of active alarms. The board is right.
        var active = lab.Alarms.Active;
        var ended = records.Alarms.Active(lab.StationId).ExceptBy(active.Select(alarm => alarm.Id), alarm => alarm.Id).Select(alarm => alarm with { Cleared = started, Ending = Notifier.Restarted });
        records.Alarms.Save(lab.StationId, [.. ended, .. active]);
        records.Runs.ReviseOpen();
    }
}
