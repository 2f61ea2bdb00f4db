using ChamberLab.Analysis.Conditions;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Readings;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Recording;

/// <summary>Takes what is in the spool to the database, in order, and reports that the station is alive.</summary>
internal sealed class Storekeeper(Lab lab, Recorder recorder, Enrolment enrolment) : IJob
{
    private const int LargestBatch = 5000;

    private readonly Lock gate = new();
    private IReadOnlyList<Channel?>? channels;

    public GcSpool GcFiles { get; } = new(lab);

    /// <summary>Those that this station records, as the database knows them; none until it has answered.</summary>
    public IEnumerable<Channel> Channels => channels?.OfType<Channel>() ?? [];

    public string Name => "storing the readings";

    public TimeSpan Interval => lab.Pace.Housekeeping;

    public static AlarmKey Damaged(string path) => new(AlarmKind.Spool, null, path);

    public Task RunAsync(CancellationToken cancel)
    {
        Flush();
        GcFiles.Drain();
        return Task.CompletedTask;
    }

    /// <summary>Before anything else uses the database: claims the chambers, and stores what the last start left.</summary>
    public void Enrol()
    {
        if (channels is not null)
        {
            return;
        }

        lock (gate)
        {
            if (channels is null)
            {
                enrolment.Claim();
                recorder.Spool.Segments().FindAll(segment => segment.Inherited).ForEach(segment => Drain(segment, null, closing: false));
                var own = Open(recorder.Channels);
                enrolment.CarryOn();
                channels = own;
            }
        }
    }

    /// <summary>Once it returns, all that was read before is stored.</summary>
    /// <param name="closing">Nothing more will be read.</param>
    public void Flush(bool closing = false)
    {
        lock (gate)
        {
            var (now, secured) = (lab.Clock.GetUtcNow(), recorder.Secure());
            Enrol();

            // A station that was released while it was cut off may have lost chambers to another.
            if (!lab.Records.Stations.Has(lab.StationId))
            {
                channels = null;
                Enrol();
            }

            recorder.Spool.Segments().ForEach(segment => Drain(segment, channels, closing));
            if (!secured)
            {
                var (entry, release) = recorder.Unspooled();
                Store([entry], channels!);
                release();
            }

            lab.Records.Stations.Report(lab.Station(now));
        }
    }

    private List<Channel?> Open(IReadOnlyList<Channel> settings)
    {
        var opened = new Queue<Channel>(lab.Records.Readings.OpenAll(settings.Where(one => enrolment.Has(one.Chamber))));
        return [.. settings.Select(one => enrolment.Has(one.Chamber) ? opened.Dequeue() : null)];
    }

    /// <param name="own">Null for a file that names its channels itself.</param>
    private void Drain(Spool.Segment segment, IReadOnlyList<Channel?>? own, bool closing)
    {
        var (entries, torn, end) = recorder.Spool.Read(segment);
        var known = own ?? (entries is [{ } first, ..] ? Open(first.Channels) : []);
        segment.Keep |= !Store([.. entries.OfType<SpoolEntry>()], known) && segment.Inherited;
        segment.Stored = end;
        if (entries.Count(entry => entry is null) is > 0 and var damaged)
        {
            segment.Keep = true;
            lab.Alarms.Raise(Damaged(segment.Path), $"The spool file {segment.Path} is damaged. Lines lost: {damaged}. The rest is stored, and the file is kept. Check the disk.");
        }
        else if (torn)
        {
            lab.Log.Write($"The last line of {segment.Path} was torn when the service stopped. It had not been confirmed. All before it is stored.");
        }

        recorder.Spool.Retire(segment, closing);
    }

    // False if some readings have no channel here.
    private bool Store(List<SpoolEntry> entries, IReadOnlyList<Channel?> known)
    {
        var rows = entries.SelectMany(entry => entry.Readings).ToList();
        var readings = (
            from row in rows
            let channel = known.ElementAtOrDefault((int)row[0]!)
            where channel is not null
            let time = DateTimeOffset.FromUnixTimeMilliseconds((long)row[1]!)
            select new ChannelReading(channel, row[3] is { } value ? Reading.Good(time, channel.Interval, value) : Reading.Failed(time, channel.Interval, (Quality)row[2]!), row[4])).ToList();
        foreach (var batch in readings.Chunk(LargestBatch))
        {
            lab.Records.Readings.Add(batch);
        }

        if (entries.SelectMany(entry => entry.Alarms).ToList() is [_, ..] alarms)
        {
            lab.Records.Alarms.Save(lab.StationId, alarms);
        }

        return readings.Count == rows.Count;
    }
}
