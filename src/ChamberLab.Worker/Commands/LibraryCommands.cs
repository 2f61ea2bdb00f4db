using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Library;
using ChamberLab.Worker.Requests;

namespace ChamberLab.Worker.Commands;

internal static class LibraryCommands
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("library", "Lists the materials that predict can use.", "library --search paint --data data") { Publish(terminal), RequestCommand.For<WithdrawMaterial>(terminal) };
        var search = command.Text("--search", "TEXT", "Only those whose name or analyte holds this.");
        var all = command.Flag("--all", "Also those that were replaced or withdrawn.");
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, desk) => Print(terminal, given.GetValue(json),
        [
            .. desk.Records.Library.All().Where(entry => (entry.Retired is null || given.GetValue(all))
                && Spelling.Key($"{entry.Name} {entry.Analyte}").Contains(Spelling.Key(given.GetValue(search) ?? ""), StringComparison.Ordinal)),
        ]));
        return command;
    }

    private static LabCommand Publish(Terminal terminal)
    {
        var command = new LabCommand("publish", "Puts a finished run's best model into the library.", "library publish 1 --name \"Emulsion paint E-1\" --data demo-data");
        var id = command.Argument<long>("RUN", "The run's number.");
        var name = command.Text("--name", "NAME", "The material's name. Default: the run's product, or its specimen. It replaces an entry of the same name and analyte.");
        var analyte = command.Text("--analyte", "NAME", "Default: TVOC.");
        var models = new ModelOptions(command);
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, desk) =>
        {
            var (run, compounds) = (desk.Records.Runs.Get(given.GetValue(id)), desk.Standards.Compounds);
            var (emitted, material) = Publication.Of(desk.Assess(run), compounds.Find(given.GetValue(analyte) ?? "TVOC").Name, models.Settings(given));
            var entry = desk.Records.Library.Publish(given.GetValue(name) ?? run.Specimen.Product ?? run.Specimen.Name, emitted, run.Id, material);
            Print(terminal, given.GetValue(json), [.. desk.Records.Library.All().Where(one => one.Id == entry)]);
        });
        return command;
    }

    private static void Print(Terminal terminal, bool json, List<LibraryEntry> entries)
    {
        if (json)
        {
            terminal.Json(new { Materials = entries });
            return;
        }

        terminal.Table([">Entry", "Name", "Analyte", ">Run", ">Tested (h)", "Model", "Parameters"], entries.Select(entry => new[]
        {
            $"{entry.Id}", entry.Name, entry.Analyte, $"{entry.Run}", Figures.Hours(entry.Material.Tested!.Hours), entry.Material.Model, EstimateCommands.List(entry.Material.Parameters),
        }));
        foreach (var (entry, note) in entries.SelectMany(entry => entry.Material.Cautions.Append(entry.Retired).OfType<string>(), (entry, note) => (entry, note)))
        {
            terminal.Line($"Entry {entry.Id}: {note}");
        }
    }
}
