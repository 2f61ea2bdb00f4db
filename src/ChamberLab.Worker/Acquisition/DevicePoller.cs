using ChamberLab.Analysis.Conditions;
using ChamberLab.Instruments;
using ChamberLab.Lims.Readings;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Reads one device, for every channel that it feeds.</summary>
internal sealed class DevicePoller(Device device, IReadOnlyList<(ChamberWatch Watch, Channel Channel)> channels, Recorder recorder, TimeProvider clock) : IJob
{
    public string Name => $"polling {device.Id}";

    public TimeSpan Interval => device.Interval;

    public async Task RunAsync(CancellationToken cancel)
    {
        var values = await device.ReadAsync(cancel);
        var now = clock.GetUtcNow();
        foreach (var (_, channel) in channels)
        {
            var sensed = values[channel.Quantity];
            recorder.Add(new(channel, sensed.Value is { } value ? Reading.Good(now, Interval, value) : Reading.Failed(now, Interval, sensed.Quality)));
        }

        foreach (var chamber in channels.GroupBy(one => one.Watch, one => one.Channel.Quantity))
        {
            chamber.Key.Observe(device, now, chamber.ToDictionary(quantity => quantity, quantity => values[quantity]));
        }
    }
}
