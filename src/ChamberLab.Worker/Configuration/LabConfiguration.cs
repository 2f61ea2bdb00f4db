using ChamberLab.Analysis.Text;
using ChamberLab.Instruments;
using ChamberLab.Instruments.Tables;
using ChamberLab.Lims.Standards;
using ChamberLab.Reports;

namespace ChamberLab.Worker.Configuration;

/// <summary>
/// A configuration file. A fault in one device, chamber or folder leaves out only that one, and is kept in <see cref="Problems"/>;
/// any other fault is thrown.
/// </summary>
internal sealed class LabConfiguration : IDisposable
{
    private readonly DeviceSet deviceSet;

    public LabConfiguration(string path, LabStandards standards, TimeProvider clock)
    {
        var file = Open(path);
        var lab = file.Optional("lab")?.Allow("name", "address", "timeZone");
        Laboratory = new(lab?.Optional("name")?.Text() ?? "Emission testing laboratory", lab?.Optional("address")?.Text());
        Zone = lab?.Optional("timeZone")?.Parsed(WallClock.Zone) ?? (TimeZoneInfo.TryFindSystemTimeZoneById(TimeZoneInfo.Local.Id, out var local) ? local : TimeZoneInfo.Utc);
        Storage = StorageSettings.Of(file);
        deviceSet = new(clock);

        // A device that is at fault keeps its name, so that its chamber goes on with a gap in its place.
        var devices = new Dictionary<string, Device?>(StringComparer.OrdinalIgnoreCase);
        Devices = Each(file["devices"].Items(), entry =>
        {
            var id = entry.Optional("id")?.Text(40);
            var isNew = id is null || devices.TryAdd(id, null);
            var device = isNew ? deviceSet.Add(entry) : throw entry["id"].Error($"another device is named \"{id}\" already.");
            return devices[device.Id] = device;
        });
        var names = new HashSet<string>();
        Chambers = Each(file["chambers"].Items(), entry =>
            ChamberSettings.Parse(entry, devices, standards, Zone) is var chamber && names.Add(Spelling.Key(chamber.Chamber.Id))
                ? chamber
                : throw entry["id"].Error($"another chamber is named \"{chamber.Chamber.Id}\" already."));
        GcFolders = Each(file.Items("gcFolders"), entry => GcFolder.Parse(entry, Path.GetDirectoryName(Path.GetFullPath(path))!, Zone));
    }

    public Laboratory Laboratory { get; }

    public TimeZoneInfo Zone { get; }

    public StorageSettings Storage { get; }

    public IReadOnlyList<Device> Devices { get; }

    public IReadOnlyList<ChamberSettings> Chambers { get; }

    public IReadOnlyList<GcFolder> GcFolders { get; }

    public List<string> Problems { get; } = [];

    public static Settings Open(string path) => Settings.Parse(UserFile.Text(path), path).Allow("lab", "storage", "devices", "chambers", "gcFolders");

    public static LabStandards Standards(string? dataFolder) => new(dataFolder, path => UserFile.Text(path));

    public void Dispose() => deviceSet.Dispose();

    private List<T> Each<T>(IEnumerable<Settings> entries, Func<Settings, T> parse)
    {
        var parsed = new List<T>();
        foreach (var entry in entries)
        {
            try
            {
                parsed.Add(parse(entry));
            }
            catch (InputException error)
            {
                Problems.Add(error.Message);
            }
        }

        return parsed;
    }
}
