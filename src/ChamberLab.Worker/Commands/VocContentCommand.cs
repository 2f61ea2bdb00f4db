using ChamberLab.Analysis.Text;
using ChamberLab.Analysis.VocContent;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Worker.Commands;

internal static class VocContentCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("voc-content", "Works out a coating's VOC content from weighings (NIEA A716.11C).", "voc-content examples/weighings.csv");
        var file = command.Argument<string>("FILE", "A row for each determination: sample, dish_and_sample_g, after_heating_g, sample_g, water_percent, density_g_ml.");
        var reading = new TableOptions(command);
        var json = command.Json();
        command.SetAction(given =>
        {
            var samples = VocContentResult.Of(LabSheets.Weighings(reading.Open(given, given.GetRequiredValue(file), LabSheets.HasWeighings))).ToList();
            if (given.GetValue(json))
            {
                terminal.Json(new { Samples = samples });
                return;
            }

            terminal.Table(["Sample", ">Volatile (%)", ">VOC (%)", ">VOC (g/L)", "Repeatable", "Notes"], samples.Select(one => new[]
            {
                one.Sample, Figures.Fixed(one.VolatilePercent, 2), Figures.Fixed(one.VocPercent, 2), Figures.Fixed(one.VocGramsPerLitre, 1),
                one.Repeatable switch { true => "yes", false => "no", null => null }, string.Join(' ', one.Notes),
            }));
        });
        return command;
    }
}
