using System.Globalization;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Worker.Commands;

internal static class SampleSheetCommands
{
    public static LabCommand Import(Terminal terminal)
    {
        var command = new LabCommand("import", "Records all the samples on a sheet, or none.", "sample import bench-sheet.xlsx --run 1 --data data");
        var file = command.Argument<string>("FILE", "A table with the columns tube, start, end and volume (L); perhaps date, kind, behind, extract (mL) and nominal (ng).");
        var id = SampleCommands.RunOption(command);
        var order = command.Choice<DateOrder>("--date-order", "Whether the sheet has the day or the month first.");
        var reading = new TableOptions(command);
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            var (run, sheet) = (records.Runs.Get(given.GetValue(id)), reading.Open(given, given.GetRequiredValue(file), LabSheets.HasSamples));
            var rows = LabSheets.Samples(sheet, run.Zone, given.GetValue(order));
            records.Samples.AddAll(run.Id, sheet.Source, rows);
            terminal.Line($"Recorded {rows.Count} samples of {run}.");
        });
        return command;
    }

    public static LabCommand Sequence(Terminal terminal)
    {
        var command = new LabCommand("sequence", "Writes the tubes that wait for the GC as CSV, to paste into its sequence table.", "sample sequence --run 1 --data data > sequence.csv");
        var id = SampleCommands.RunOption(command);
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            var run = records.Runs.Get(given.GetValue(id));

            // Clean tubes first and the early, strong samples last, against carry-over.
            var waiting = records.Samples.Of(run).Where(sample => sample is { VoidReason: null, Injections.Count: 0, Disputed: false }).Select(sample => sample.Air)
                .OrderBy(sample => sample.Kind is SampleKind.Air or SampleKind.CheckStandard).ThenByDescending(sample => sample.Start);
            using var csv = new CsvHelper.CsvWriter(terminal.Out, CultureInfo.InvariantCulture, leaveOpen: true);
            foreach (var row in waiting.Select((sample, i) => new[] { $"{i + 1}", sample.Tube, TypeOf(sample.Kind), $"Run {run.Id}, {run.Specimen.Name}, {run.Clock(sample.Start)}" })
                .Prepend(["Line", "Sample Name", "Sample Type", "Sample Info"]))
            {
                Array.ForEach(row, csv.WriteField);
                csv.NextRecord();
            }
        });
        return command;
    }

    private static string TypeOf(SampleKind kind) => kind switch { SampleKind.CheckStandard => "QC", SampleKind.FieldBlank => "Blank", _ => "Sample" };
}
