using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Equipment;

namespace ChamberLab.Lims.Chambers;

/// <param name="Sensors">The measured quantities that it has a device for.</param>
/// <param name="InService">Whether the service took it from the configuration when it last started.</param>
public sealed record LabChamber(string Id, double VolumeLitres, TimeZoneInfo Zone, IReadOnlyList<Quantity> Sensors, bool InService = true);

/// <summary>The chambers as the service last saw them configured, so that commands need no configuration file.</summary>
public sealed class ChamberBook(Store store)
{
    /// <summary>Chambers that are not among these go out of service, and keep their records.</summary>
    public void PutInService(IEnumerable<LabChamber> chambers) => store.Write(session =>
    {
        session.Execute("UPDATE Chambers SET InService = 0");
        foreach (var chamber in chambers)
        {
            var row = new Row(chamber.Id, chamber.VolumeLitres, chamber.Zone.Id, string.Join(',', chamber.Sensors.Select(sensor => sensor.Name())), 1);
            if (session.Execute("UPDATE Chambers SET VolumeLitres = @VolumeLitres, TimeZone = @TimeZone, Sensors = @Sensors, InService = 1 WHERE Id = @Id", row) == 0)
            {
                session.InsertAll("Chambers", [row]);
            }

            EquipmentBook.Know(session, chamber.Id, EquipmentKind.Chamber);
        }
    });

    public IReadOnlyList<LabChamber> All() =>
    [
        .. store.Read(session => session.Query<Row>("SELECT Id, VolumeLitres, TimeZone, Sensors, InService FROM Chambers ORDER BY Id")).Select(row => new LabChamber(
            row.Id, row.VolumeLitres, WallClock.Zone(row.TimeZone), [.. row.Sensors.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Names.Parse<Quantity>)], row.InService == 1)),
    ];

    /// <summary>That of the chambers in service.</summary>
    public TimeZoneInfo LabZone() => All().MaxBy(chamber => chamber.InService)?.Zone ?? TimeZoneInfo.Utc;

    public LabChamber Named(string id)
    {
        var all = All();
        return all.FirstOrDefault(chamber => Spelling.Key(chamber.Id) == Spelling.Key(id))
            ?? throw new InputException($"Database {store.Name} has no chamber \"{id}\". {Spelling.Suggest(id, all.Select(chamber => chamber.Id))}");
    }

    private sealed record Row(string Id, double VolumeLitres, string TimeZone, string Sensors, long InService);
}
