using System.Globalization;
using System.Text;
using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

internal static class ReadingsCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("readings", "Writes a chamber's readings as CSV: time,quantity,value,unit,quality.", "readings --data demo-data --chamber C1 > c1.csv");
        var id = command.Text("--chamber", "ID", "The chamber.", required: true);
        var from = command.Text("--from", "TIME", "Leave out earlier readings. On the lab's clock, unless it ends in Z or an offset.");
        var to = command.Text("--to", "TIME", "Leave out later readings.");
        var data = new DataOptions(command, terminal);
        data.SetAction((given, records) =>
        {
            var chamber = records.Chambers.Named(given.GetRequiredValue(id));
            var readings = records.Readings.Of(chamber.Id, data.Time(given, from, chamber.Zone), data.Time(given, to, chamber.Zone));
            terminal.Out.WriteLine("time,quantity,value,unit,quality");

            // The console flushes at every write.
            foreach (var chunk in readings.Chunk(1000))
            {
                var text = new StringBuilder();
                foreach (var (channel, reading) in chunk)
                {
                    Append(text, channel.Quantity, reading);
                    if (channel.Quantity == Quantity.Flow)
                    {
                        Append(text, Quantity.AirChanges, reading.AsAirChanges(channel.VolumeLitres));
                    }
                }

                terminal.Out.Write(text.ToString());
            }
        });
        return command;
    }

    private static void Append(StringBuilder text, Quantity quantity, Reading reading) => text.AppendLine(
        CultureInfo.InvariantCulture, $"{reading.Time.UtcDateTime:yyyy-MM-ddTHH:mm:ss.fffZ},{quantity.Name()},{reading.Value:0.#########},{quantity.Unit()},{reading.Quality.Name()}");
}
