using System.CommandLine;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Models;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Worker.Commands;

/// <summary>--model, --fix and --weights, for the commands that fit.</summary>
internal sealed class ModelOptions(LabCommand command)
{
    public Option<string[]> Names { get; } = command.Texts("--model", "NAME", "One that the command models lists, or all; may be repeated. Default: the quick ones.");

    private Option<string[]> Held { get; } = command.Texts("--fix", "NAME=VALUE", "Hold a parameter at a known value, in µg, m and h; may be repeated.");

    private Option<Weights?> Weighting { get; } = command.Choice<Weights>("--weights", "Least squares on relative errors (the default), or on plain ones.");

    public FitSettings Settings(ParseResult given) => new(
        given.GetValue(Names) is [_, ..] names
            ? names.SelectMany(name => name.Equals("all", StringComparison.OrdinalIgnoreCase) ? EmissionModels.All.Select(model => model.Name) : [name])
            : EmissionModels.Quick,
        given.GetValue(Weighting) ?? Weights.Relative,
        (given.GetValue(Held) ?? []).Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var number] && LabCommand.ParseNumber(number) is { } value
            ? (name, value)
            : throw new InputException($"--fix: \"{text}\" is not a parameter and its value, such as thickness=0.015.")));
}
