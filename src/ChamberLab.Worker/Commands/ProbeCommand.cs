using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;
using ChamberLab.Worker.Configuration;

namespace ChamberLab.Worker.Commands;

internal static class ProbeCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("probe", "Checks a configuration, and reads each device once.", "probe --config config/chambers.json");
        var config = command.Text("--config", "FILE", "The configuration.", required: true);
        var data = command.Text("--data", "DIR", $"The data folder, if it holds methods of the lab's own. Default: {DataOptions.UsualFolder}.");
        var json = command.Json();
        command.SetAction(async (given, cancel) =>
        {
            using var configuration = new LabConfiguration(given.GetRequiredValue(config), LabConfiguration.Standards(DataOptions.Folder(given.GetValue(data))), terminal.Clock);
            if (configuration.Problems.Count > 0)
            {
                throw new InputException(string.Join('\n', configuration.Problems));
            }

            var devices = await Task.WhenAll(configuration.Devices.Select(async device =>
            {
                var sensed = await device.ReadAsync(cancel);
                var problems = sensed.Values.Select(one => one.Problem).OfType<string>().Distinct().ToList();
                return new { device.Id, Values = sensed.ToDictionary(one => one.Key, one => one.Value.Value), Error = problems.Count == 0 ? null : string.Join(' ', problems) };
            }));
            foreach (var folder in configuration.GcFolders.Where(folder => !Directory.Exists(folder.Path)))
            {
                terminal.Warn($"The GC folder {folder.Path} is not there. Make it, or mount the share.");
            }

            if (given.GetValue(json))
            {
                terminal.Json(new { Devices = devices.Select(device => new { device.Id, Values = device.Values.ToDictionary(one => one.Key.Name(), one => one.Value), device.Error }) });
            }
            else
            {
                terminal.Table(
                    ["Device", .. Quantities.Measured.Select(quantity => $">{quantity.Label()} ({quantity.Unit()})"), "State"],
                    devices.Select(device => (string[])[device.Id, .. Quantities.Measured.Select(quantity => quantity.Format(device.Values.GetValueOrDefault(quantity))), device.Error ?? "ok"]));
            }

            return devices.Any(device => device.Error is not null) ? 1 : 0;
        });
        return command;
    }
}
