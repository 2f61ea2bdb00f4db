using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Runs;
using ChamberLab.Worker.Configuration;

namespace ChamberLab.Worker.Commands;

internal static class RunStartCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("start", "Starts a run: the specimen is in the chamber.", "run start --chamber C1 --specimen P-17 --method mois-901014 --area 0.09 --data data");
        var chamber = command.Text("--chamber", "ID", "The chamber.", required: true);
        var specimen = command.Text("--specimen", "NAME", "The specimen's name or number.", required: true);
        var method = command.Text("--method", "ID", "The test method, such as mois-901014.", required: true);
        var area = command.Number("--area", "M2", "The emitting area in m².", required: true);
        var scheme = command.Text("--scheme", "ID", "The scheme to judge under, or none. Default: the method's.");
        var start = command.Text("--start", "TIME", "When the chamber was closed, on the lab's clock. Default: now.");
        var hours = command.Number("--hours", "H", "The length of the test. Default: the method's.");
        var schedule = command.Text("--sample-at", "H,H,...", "The hours of the samples. Default: the method's.");
        var product = command.Text("--product", "TEXT", "For the report.");
        var customer = command.Text("--customer", "TEXT", "For the report.");
        var batch = command.Text("--batch", "TEXT", "For the report.");
        var preparation = command.Text("--preparation", "TEXT", "Substrate, coat weight and the like, for the report.");
        var byHand = new Dictionary<Quantity, System.CommandLine.Option<double?>>
        {
            [Quantity.Temperature] = command.Number("--temperature", "C", "For a chamber without that sensor, in °C."),
            [Quantity.Humidity] = command.Number("--humidity", "RH", "For a chamber without that sensor, in % RH."),
            [Quantity.AirChanges] = command.Number("--ach", "N", "Air changes per hour, for a chamber without a flow sensor."),
        };
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var standards = LabConfiguration.Standards(data.Folder(given));
            var (place, testMethod) = (records.Chambers.Named(given.GetRequiredValue(chamber)), standards.Method(given.GetRequiredValue(method)));
            var run = records.Runs.Start(new RunRequest(
                place,
                new(given.GetRequiredValue(specimen), given.GetValue(product), given.GetValue(customer), given.GetValue(batch), given.GetValue(preparation)),
                testMethod,
                (given.GetValue(scheme) ?? testMethod.Scheme) is { } id and not "none" ? standards.Scheme(id) : null,
                given.GetValue(area)!.Value,
                data.Time(given, start, place.Zone) ?? terminal.Clock.GetUtcNow())
            {
                Hours = given.GetValue(hours),
                SamplingHours = [.. given.GetValue(schedule)?.Split(',').Select(ParseHour) ?? []],
                EnteredByHand = byHand.Where(entry => given.GetValue(entry.Value) is not null).ToDictionary(entry => entry.Key, entry => given.GetValue(entry.Value)!.Value),
            });
            if (given.GetValue(json))
            {
                terminal.Json(RunSummary.Of([run], records)[0]);
            }
            else
            {
                terminal.Line($"Started {run} in chamber {run.Chamber} at {run.Clock(run.Plan.Start)}, with a loading of {Figures.Significant(run.Plan.Loading, 3)} m²/m³.");
                terminal.Table([">Sample at (h)", $"{(run.Plan.Method.TimedByStart ? "Start" : "Middle")} of sampling ({run.Zone.Id})"], run.Plan.SamplingHours.Select(hour => new[] { Figures.Hours(hour), run.Clock(run.Plan.Start.AddHours(hour)) }));
            }
        });
        return command;
    }

    private static double ParseHour(string text) => LabCommand.ParseNumber(text) ?? throw new InputException($"--sample-at: \"{text}\" is not a number. Write it like 1,2,24,48.");
}
