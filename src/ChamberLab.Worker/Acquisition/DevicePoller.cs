using ChamberLab.Analysis.Conditions;
using ChamberLab.Instruments;
using ChamberLab.Lims.Readings;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Reads one device, for every channel that it feeds.</summary>
/// <param name="line">Null for a device that has its connection to itself.</param>
internal sealed class DevicePoller(Device device, IReadOnlyList<(ChamberWatch Watch, Channel Channel)> channels, LineWatch? line, Recorder recorder) : IJob
{
    public string Name => $"polling {device.Id}";

    public TimeSpan Interval => device.Beat;

    public async Task RunAsync(CancellationToken cancel)
    {
        var seen = await device.ObserveAsync(cancel);
        foreach (var (quantity, time, sensed, _) in seen)
        {
            var reading = sensed.Value is { } value ? Reading.Good(time, device.Interval, value) : Reading.Failed(time, device.Interval, sensed.Quality);
            foreach (var (_, channel) in channels.Where(one => one.Channel.Quantity == quantity))
            {
                recorder.Add(new(channel, reading, sensed.Raw));
            }
        }

        // The line first: its alarm stands for those of its devices.
        if (seen.Where(one => one.Current).ToList() is [_, ..] current)
        {
            line?.Observe(device, current);
            foreach (var watch in channels.Select(one => one.Watch).Distinct())
            {
                watch.Observe(device, current);
            }
        }
    }
}
