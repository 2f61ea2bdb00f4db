using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Chromatography;
using ChamberLab.Worker.Configuration;

namespace ChamberLab.Worker.Commands;

internal static class ResultCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand(
            "result", "Enters a result by hand, as for formaldehyde by photometry. Entering it again corrects it.",
            "result 12 --compound formaldehyde --amount 0.084 --unit ug --comment \"AHMT, sheet 41\" --data data");
        var sample = command.Argument<long>("SAMPLE", "The sample's number, from run show.");
        var compound = command.Text("--compound", "NAME", "The compound.", required: true);
        var amount = command.Number("--amount", "X", "What was found.");
        var below = command.Number("--below", "X", "For a compound that was not detected: the limit.");
        var unit = command.Text("--unit", "U", "Such as ng, ug, ug/mL, ug/m3 or ppbv.", required: true);
        var comment = command.Text("--comment", "TEXT", "The method and where its raw data are, or why it is corrected.", required: true);
        var person = command.Person();
        var data = new DataOptions(command, terminal);
        data.SetAction((given, records) =>
        {
            var (compounds, name) = (LabConfiguration.Standards(data.Folder(given)).Compounds, given.GetRequiredValue(compound));
            var status = (given.GetValue(amount), given.GetValue(below)) switch
            {
                ( > 0, null) => PeakStatus.Found,
                (null, > 0) => PeakStatus.NotFound,
                _ => throw new InputException("Give either --amount or --below, and a figure above 0."),
            };
            var peak = new Peak(null, null, null, name, given.GetValue(amount), GcOptions.KnownUnit(given.GetRequiredValue(unit)), status, given.GetValue(below), Targeted: true);
            records.GcFiles.Enter(given.GetValue(sample), peak, given.GetRequiredValue(person), given.GetRequiredValue(comment), compounds);
            if (!compounds.Find(name).Known)
            {
                terminal.Warn($"\"{name}\" is not on the compound list, and is reported under that name.");
            }

            terminal.Line($"Entered {compounds.Find(name).Name} for sample {given.GetValue(sample)}.");
        });
        return command;
    }
}
