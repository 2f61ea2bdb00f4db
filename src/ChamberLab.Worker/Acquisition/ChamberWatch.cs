using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments;
using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Configuration;

namespace ChamberLab.Worker.Acquisition;

/// <summary>Holds one chamber's readings against the limits of its run, or of its idle method, and raises and clears its alarms.</summary>
internal sealed class ChamberWatch
{
    private readonly Lock gate = new();
    private readonly AlarmBoard alarms;
    private readonly Dictionary<Device, FailureWatch> failures;
    private Dictionary<Quantity, BandWatch>? bands;
    private Run? run;

    public ChamberWatch(ChamberSettings settings, AlarmBoard alarms)
    {
        (Settings, this.alarms) = (settings, alarms);
        failures = settings.Devices.Values.Distinct().ToDictionary(device => device, device => new FailureWatch(alarms.IsActive(Key(device))));
    }

    public ChamberSettings Settings { get; }

    public string Id => Settings.Chamber.Id;

    private TestMethod? Method => run?.Plan.Method ?? Settings.IdleMethod;

    private string Place => run is null ? $"Chamber {Id}" : $"Chamber {Id}, specimen {run.Specimen.Name}";

    public bool Holds(Run other) => Spelling.Key(other.Chamber) == Spelling.Key(Id);

    public bool Owns(AlarmKey key) => Settings.Devices.Any(sensor => key == Key(sensor.Value) || key == Key(sensor.Key));

    /// <summary>The run in the chamber now; null for none.</summary>
    public void Assign(Run? current)
    {
        lock (gate)
        {
            if (bands is not null && current?.Id == run?.Id)
            {
                return;
            }

            (run, bands) = (current, []);
            foreach (var quantity in Settings.Devices.Keys)
            {
                if (Method is { } method)
                {
                    bands[quantity] = new(method.Bands[quantity.JudgedAs()], method.AlarmDelay, method.AlarmDeadband, alarms.IsActive(Key(quantity)));
                }
                else
                {
                    alarms.Clear(Key(quantity));
                }
            }
        }
    }

    public void Observe(Device device, DateTimeOffset time, IReadOnlyDictionary<Quantity, Sensed> values)
    {
        lock (gate)
        {
            var failed = values.Where(one => one.Value.Value is null).ToList();
            failures[device].Observe(failed.Count == 0 ? Quality.Good : failed[0].Value.Quality);
            if (!failures[device].Alarming)
            {
                alarms.Clear(Key(device));
            }
            else if (failed.Count > 0)
            {
                alarms.Raise(Key(device), $"{Place}: {device.Id} gives no {string.Join(" or ", failed.Select(one => one.Key.Name()))}. {failed[0].Value.Problem}");
            }

            foreach (var (quantity, sensed) in values)
            {
                if (sensed.Value is { } value && bands?.GetValueOrDefault(quantity) is { } band)
                {
                    Judge(quantity, band, time, quantity == Quantity.Flow ? Quantities.AirChanges(value, run?.Plan.VolumeLitres ?? Settings.Chamber.VolumeLitres) : value);
                }
            }
        }
    }

    private void Judge(Quantity measured, BandWatch band, DateTimeOffset time, double value)
    {
        band.Observe(time, value);
        var judged = measured.JudgedAs();
        if (!band.Alarming)
        {
            alarms.Clear(Key(measured));
        }
        else if (band.Since is { } since)
        {
            alarms.Raise(
                Key(measured),
                $"{Place}: {judged.Label().ToLowerInvariant()} {judged.Format(value)} {judged.Unit()}, outside {Method!.Bands[judged]} since {Figures.Clock(since, Settings.Chamber.Zone)}.",
                since);
        }
    }

    private AlarmKey Key(Device device) => new(AlarmKind.Sensor, Id, device.Id);

    private AlarmKey Key(Quantity measured) => new(AlarmKind.OutOfBand, Id, measured.JudgedAs().Name());
}
