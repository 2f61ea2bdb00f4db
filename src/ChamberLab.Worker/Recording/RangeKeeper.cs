using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Recording;

/// <summary>Keeps the charts' ranges up to date, a few channels at a time so that no other writer waits long.</summary>
internal sealed class RangeKeeper(Lab lab, Storekeeper storekeeper) : IJob
{
    public string Name => "reducing readings for the charts";

    public TimeSpan Interval => lab.Pace.Housekeeping * 60;

    public Task RunAsync(CancellationToken cancel)
    {
        foreach (var channels in storekeeper.Channels.Chunk(6))
        {
            while (lab.Records.Ranges.Extend(channels))
            {
                cancel.ThrowIfCancellationRequested();
            }
        }

        return Task.CompletedTask;
    }
}
