using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;

namespace ChamberLab.Lims.Alarms;

/// <summary>The record of alarms.</summary>
public sealed class AlarmBook(Store store)
{
    /// <summary>Adds the new ones and clears the cleared. The same change may be saved twice.</summary>
    public void Save(IEnumerable<Alarm> alarms) => store.Write(session =>
    {
        foreach (var alarm in alarms)
        {
            var row = new Row(
                alarm.Id, alarm.Key.Kind.Name(), alarm.Key.Chamber, Stored.Cut(alarm.Key.Subject, 4000), Stored.Cut(alarm.Message, 4000), alarm.Since.Ms(), alarm.Raised.Ms(), alarm.Cleared?.Ms());
            if (session.Execute("UPDATE Alarms SET ClearedMs = @ClearedMs WHERE Id = @Id", row) == 0)
            {
                session.InsertAll("Alarms", [row]);
            }
        }
    });

    public IReadOnlyList<Alarm> All() => Where("1 = 1");

    public IReadOnlyList<Alarm> Active() => Where("ClearedMs IS NULL");

    /// <summary>The chamber's alarms that were active at some time in the period.</summary>
    public IReadOnlyList<Alarm> During(string chamber, DateTimeOffset from, DateTimeOffset to) =>
        Where("Chamber = @chamber AND RaisedMs <= @last AND (ClearedMs IS NULL OR ClearedMs > @first)", new { chamber, first = from.Ms(), last = to.Ms() });

    private List<Alarm> Where(string condition, object? parameters = null) =>
    [
        .. store.Read(session => session.Query<Row>($"SELECT Id, Kind, Chamber, Subject, Message, SinceMs, RaisedMs, ClearedMs FROM Alarms WHERE {condition} ORDER BY RaisedMs, Id", parameters))
            .Select(row => new Alarm(
                row.Id, new(Names.Parse<AlarmKind>(row.Kind), row.Chamber, row.Subject), row.Message, Stored.Time(row.SinceMs), Stored.Time(row.RaisedMs), Stored.Time(row.ClearedMs))),
    ];

    private sealed record Row(string Id, string Kind, string? Chamber, string Subject, string Message, long SinceMs, long RaisedMs, long? ClearedMs);
}
