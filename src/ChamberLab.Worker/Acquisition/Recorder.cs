using System.Collections.Concurrent;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Readings;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Takes readings and alarms to the database in batches, and keeps them while it is away.</summary>
internal sealed class Recorder : IJob
{
    private const int LargestBatch = 5000;

    private readonly Lab lab;
    private readonly Lock flushing = new();
    private readonly ConcurrentQueue<ChannelReading> readings = [];
    private readonly ConcurrentQueue<Alarm> alarms = [];

    public Recorder(Lab lab)
    {
        this.lab = lab;
        lab.Alarms.Changed += alarms.Enqueue;
    }

    public string Name => "recording";

    public TimeSpan Interval => lab.Pace.Recording;

    public void Add(ChannelReading reading) => readings.Enqueue(reading);

    public Task RunAsync(CancellationToken cancel)
    {
        Flush();
        return Task.CompletedTask;
    }

    /// <summary>Once it returns, all that was added before is stored.</summary>
    public void Flush()
    {
        lock (flushing)
        {
            var now = lab.Clock.GetUtcNow();
            Drain(readings, lab.Records.Readings.Add);
            Drain(alarms, batch => lab.Records.Alarms.Save(lab.StationId, batch));
            lab.Records.Stations.Report(lab.Station(now));
        }
    }

    // Items leave the queue only once they are saved.
    private static void Drain<T>(ConcurrentQueue<T> queue, Action<IEnumerable<T>> save)
    {
        for (var left = queue.Count; left > 0; left -= LargestBatch)
        {
            var batch = queue.Take(Math.Min(left, LargestBatch)).ToList();
            save(batch);
            batch.ForEach(saved => queue.TryDequeue(out _));
        }
    }
}
