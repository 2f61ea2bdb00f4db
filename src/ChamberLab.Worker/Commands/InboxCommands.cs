using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Inbox;

namespace ChamberLab.Worker.Commands;

internal static class InboxCommands
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("inbox", "Lists the GC files that cannot be read and the injections that match no sample.", "inbox --data data")
        {
            Dismiss(terminal, "file", (inbox, id, reason) => inbox.DismissFile(id, reason)),
            Dismiss(terminal, "injection", (inbox, id, reason) => inbox.DismissInjection(id, reason)),
            Assign(terminal),
            Save(terminal),
        };
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, records) =>
        {
            var (files, injections) = (records.Inbox.Files(), records.Inbox.Injections());
            if (given.GetValue(json))
            {
                terminal.Json(new { Files = files, Injections = injections });
            }
            else if (files.Count + injections.Count == 0)
            {
                terminal.Line("The inbox is empty.");
            }
            else
            {
                terminal.Table(
                    ["Item", "Sample", "Reason"],
                    [.. files.Select(file => new[] { $"file {file.Id}", null, file.Problem }), .. injections.Select(one => new[] { $"injection {one.Id}", one.Sample, $"{one.Path}: {one.Reason}" })]);
            }
        });
        return command;
    }

    private static LabCommand Dismiss(Terminal terminal, string kind, Action<InboxBook, long, string> dismiss)
    {
        var command = new LabCommand($"dismiss-{kind}", $"Sets one {kind} aside. It stays on record.", $"inbox dismiss-{kind} 7 --reason \"Not a sample\" --data data");
        var id = command.Argument<long>("ID", "Its number in the inbox.");
        var reason = command.Text("--reason", "TEXT", "Why.", required: true);
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            dismiss(records.Inbox, given.GetValue(id), given.GetRequiredValue(reason));
            terminal.Line($"Dismissed {kind} {given.GetValue(id)}.");
        });
        return command;
    }

    private static LabCommand Assign(Terminal terminal)
    {
        var command = new LabCommand("assign", "Gives an injection to a sample, whatever its name and time say.", "inbox assign 7 12 --reason \"Name mistyped at the GC\" --data data");
        var injection = command.Argument<long>("INJECTION", "Its number in the inbox.");
        var sample = command.Argument<long>("SAMPLE", "The sample's number, from run show.");
        var reason = command.Text("--reason", "TEXT", "Why.", required: true);
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            records.Inbox.Assign(given.GetValue(injection), given.GetValue(sample), given.GetRequiredValue(reason));
            terminal.Line(records.Inbox.Injections().FirstOrDefault(one => one.Id == given.GetValue(injection)) is { } waiting
                ? $"Assigned, and still waiting. {waiting.Reason}"
                : $"Injection {given.GetValue(injection)} now gives the results of sample {given.GetValue(sample)}.");
        });
        return command;
    }

    private static LabCommand Save(Terminal terminal)
    {
        var command = new LabCommand("save", "Writes out a GC file, byte for byte as it was received.", "inbox save 7 Report.TXT --data data");
        var id = command.Argument<long>("ID", "The file's number, from inbox or run show.");
        var target = command.Argument<string>("FILE", "A new file to write.");
        new DataOptions(command, terminal).SetAction((given, records) =>
        {
            var (original, path) = (records.GcFiles.Original(given.GetValue(id)), given.GetRequiredValue(target));
            File.WriteAllBytes(path.Length == 0 || Path.Exists(path) ? throw new InputException($"\"{path}\": name a file that does not exist yet.") : path, original.Bytes);
            terminal.Line($"Saved {original.Path} as {path}.");
        });
        return command;
    }
}
