using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Readings;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Acquisition;
using ChamberLab.Worker.Notifications;
using ChamberLab.Worker.Web;

namespace ChamberLab.Worker.Hosting;

/// <summary>The running service: its jobs and its web host. It owns the lab that it is given.</summary>
internal sealed class LabService : IAsyncDisposable
{
    private readonly Recorder recorder;
    private List<IJob> jobs = [];
    private WebApplication? host;

    public LabService(Lab lab)
    {
        Lab = lab;
        recorder = new(lab);
    }

    public Lab Lab { get; }

    public int JobCount => jobs.Count;

    public string Url => host!.Urls.First();

    public IServiceProvider Services => host!.Services;

    /// <summary>Cancelled by Ctrl+C and by SIGTERM.</summary>
    public CancellationToken Stopping => host!.Lifetime.ApplicationStopping;

    public async Task StartAsync(string urls, params IEnumerable<IJob> moreJobs)
    {
        jobs = [.. Jobs(), .. moreJobs];
        host = Web.WebHost.Build(urls, Lab, new JobRunner(jobs, Lab.Alarms, Lab.Log, Lab.Clock), new(Lab));
        try
        {
            await host.StartAsync();
        }
        catch (Exception error) when (error is IOException or FormatException or InvalidOperationException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"--urls {urls}: {error.Message}");
        }

        Lab.Configuration.Warnings.ToList().ForEach(warning => Lab.Log.Write($"Warning: {warning}"));
        if (Lab.Configuration.Contacts.Count == 0)
        {
            Lab.Log.Write("No contact is configured: alarms are logged and stored, and sent to nobody.");
        }

        if (host.Services.GetRequiredService<FirstManager>() is { Needed: true } first)
        {
            Lab.Log.Write($"There is no user yet. Make the first manager at {Url}{first.Path}");
        }

        Lab.Log.Write($"Recording {Lab.Configuration.Chambers.Count} chambers. Open {Url}");
    }

    /// <summary>Stops the jobs, then stores what they left.</summary>
    public async ValueTask DisposeAsync()
    {
        try
        {
            if (host is not null)
            {
                await host.StopAsync();
                await host.DisposeAsync();
            }

            recorder.Flush();
        }
        finally
        {
            jobs.OfType<IDisposable>().ToList().ForEach(job => job.Dispose());
            Lab.Dispose();
        }
    }

    private List<IJob> Jobs()
    {
        var (configuration, records, alarms) = (Lab.Configuration, Lab.Records, Lab.Alarms);
        foreach (var alarm in alarms.Active)
        {
            Lab.Log.Write($"Still active: {alarm.Message}");
        }

        alarms.Changed += alarm => Lab.Log.Write(alarm.Cleared is null ? $"ALARM {alarm.ShortId()}: {alarm.Message}" : $"{alarm.Ending ?? "All clear."} It was: {alarm.Message}");
        var outbox = new Outbox(Path.Combine(Lab.DataFolder, "outbox"), Lab.Log);
        var notifier = new Notifier(Lab, outbox);
        records.Lab.SetConfigured(configuration.Name, configuration.Address);
        records.Chambers.PutInService(Lab.Station(Lab.Clock.GetUtcNow()), configuration.Chambers.Select(chamber => chamber.Chamber));
        var watches = configuration.Chambers.Select(chamber => new ChamberWatch(chamber, alarms)).ToList();
        var lines = LineWatch.For(watches, alarms);
        var channels = watches.SelectMany(watch => watch.Settings.Devices, (watch, sensor) => (Device: sensor.Value, Watch: watch, Channel: records.Readings.Open(
            new Channel(0, watch.Id, sensor.Key, sensor.Value.Id, sensor.Value.Interval, watch.Settings.Chamber.VolumeLitres, sensor.Value.CalibrationOf(sensor.Key)))));
        var runWatch = new RunWatch(Lab, watches);
        List<IJob> all =
        [
            .. channels.GroupBy(one => one.Device, one => (one.Watch, one.Channel))
                .Select(device => new DevicePoller(device.Key, [.. device], lines.GetValueOrDefault(device.Key.Connection), recorder)),
            .. watches.SelectMany(watch => watch.Settings.Controllers.Keys, (watch, quantity) => new SetPointWriter(Lab, watch, quantity, watches)),
            recorder,
            runWatch,
            new AllowanceWatch(Lab, watches, recorder),
            new UpkeepWatch(Lab),
            .. configuration.GcFolders.Select(folder => new GcWatcher(folder, Lab)),
            new RunAssessor(Lab, recorder),
            notifier,
            .. configuration.Contacts.SelectMany(contact => contact.Routes).Select(route => new Courier(Lab, outbox, route)),
            .. configuration.Heartbeat is { } beat ? [new Heartbeat(Lab, beat)] : Array.Empty<IJob>(),
        ];
        CarryOn(watches, lines);
        runWatch.Refresh();
        return all;
    }

    // Puts the time away on record, and settles the alarms that no job will look at again.
    private void CarryOn(List<ChamberWatch> watches, Dictionary<string, LineWatch> lines)
    {
        var (records, now) = (Lab.Records, Lab.Clock.GetUtcNow());
        var problems = Lab.Configuration.Problems.Distinct().ToDictionary(problem => new AlarmKey(AlarmKind.Configuration, null, problem), problem => $"{problem} That entry is left out.");
        foreach (var run in records.Runs.Open().Where(run => run.State == RunState.Running))
        {
            var last = records.Readings.LastTime(run.Chamber) is { } time && time > run.Plan.Start ? time : run.Plan.Start;
            records.Runs.AddNote(run.Id, $"The service was restarted. Nothing was recorded from {run.Clock(last)} to {run.Clock(now)} ({Figures.Duration(now > last ? now - last : TimeSpan.Zero)}).", deviation: true, last);
            Lab.Log.Write($"Carrying on with {run} in chamber {run.Chamber}. The gap since {run.Clock(last)} is on record.");
            if (!watches.Any(watch => watch.Holds(run)))
            {
                problems[new(AlarmKind.Configuration, run.Chamber, "missing")] = $"Chamber {run.Chamber} holds {run}, and is not being recorded: it is not in the configuration, or is at fault there.";
            }
        }

        foreach (var watch in watches.Where(watch => Lab.Alarms.Active.Any(alarm => alarm.Key.Kind == AlarmKind.Sensor && watch.Owns(alarm.Key))))
        {
            var lately = records.Readings.LastTime(watch.Id)?.AddHours(-3);
            foreach (var last in records.Readings.Of(watch.Id, lately).GroupBy(one => one.Channel.Quantity, (_, same) => same.Last()).Where(one => one is { Reading.Quality: Quality.Stale, Raw: not null }))
            {
                watch.Settings.Devices.GetValueOrDefault(last.Channel.Quantity)?.WasFrozenAt(last.Channel.Quantity, last.Raw!.Value);
            }
        }

        records.Runs.ReviseOpen();
        Lab.Alarms.Replace(
            key => key.Kind switch
            {
                AlarmKind.Configuration or AlarmKind.Database or AlarmKind.Service => true,
                AlarmKind.GcFolder => !Lab.Configuration.GcFolders.Any(folder => folder.Path == key.Subject),
                AlarmKind.Line => !lines.ContainsKey(key.Subject),
                AlarmKind.Delivery => key == Heartbeat.Failing ? Lab.Configuration.Heartbeat is null : !Lab.Configuration.Contacts.Any(contact => contact.Routes.Any(route => route.Name == key.Subject)),
                AlarmKind.OutOfBand or AlarmKind.Drift or AlarmKind.Sensor or AlarmKind.SetPoint => !watches.Any(watch => watch.Owns(key)),
                _ => false,
            },
            problems,
            Notifier.Restarted);
    }
}
