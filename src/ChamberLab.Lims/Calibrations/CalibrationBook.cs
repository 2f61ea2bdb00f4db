using System.Text.Json;
using System.Text.Json.Serialization;
using ChamberLab.Analysis.Calibrations;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Calibrations;

public sealed record SavedCalibration(long Id, string Instrument, DateTimeOffset From, DateTimeOffset Saved);

/// <summary>The GCs' calibrations. One is never changed: a later one from the same time replaces it.</summary>
public sealed class CalibrationBook(Store store, TimeProvider clock)
{
    private static readonly JsonSerializerOptions Form = new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    /// <summary>It holds for the instrument's injections from that time on. Open runs are assessed again.</summary>
    public long Save(string instrument, DateTimeOffset from, GcCalibration calibration) => store.Write(session =>
    {
        session.Execute("UPDATE Runs SET Revision = Revision + 1 WHERE State IN ('running', 'finished')");
        return session.Insert("Calibrations", new
        {
            Instrument = Stored.Required(instrument, "The instrument", 40),
            FromMs = from.Ms(),
            SavedMs = clock.GetUtcNow().Ms(),
            DataJson = JsonSerializer.Serialize(calibration.Data, Form),
        });
    });

    public IReadOnlyList<SavedCalibration> All() =>
    [
        .. store.Read(session => session.Query<(long Id, string Instrument, long FromMs, long SavedMs)>("SELECT Id, Instrument, FromMs, SavedMs FROM Calibrations ORDER BY FromMs, Id"))
            .Select(row => new SavedCalibration(row.Id, row.Instrument, Stored.Time(row.FromMs), Stored.Time(row.SavedMs))),
    ];

    public GcCalibration Get(long id, CompoundList compounds) => new(
        $"calibration {id}",
        JsonSerializer.Deserialize<CalibrationData>(
            store.Read(session => session.Scalar<string>("SELECT DataJson FROM Calibrations WHERE Id = @id", new { id })) ?? throw new InputException($"There is no calibration {id}."), Form)!,
        compounds);

    /// <summary>Gives the calibration that an instrument had at a time, and loads each only once.</summary>
    /// <param name="savedBy">Leaves out those saved later, as for a run whose report is issued.</param>
    internal Func<string, DateTimeOffset, GcCalibration?> Reader(CompoundList compounds, DateTimeOffset? savedBy)
    {
        var all = All().Where(one => !(one.Saved > savedBy)).Select(one => (Saved: one, Lines: new Lazy<GcCalibration>(() => Get(one.Id, compounds)))).ToList();
        return (instrument, time) => all.FindLast(one => Spelling.Key(one.Saved.Instrument) == Spelling.Key(instrument) && one.Saved.From <= time).Lines?.Value;
    }
}
