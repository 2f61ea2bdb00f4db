using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Quantitation;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Conformity;

/// <param name="EmissionFactor">The most that is allowed, in µg/(m²·h).</param>
public sealed record Limit(string Analyte, double EmissionFactor);

/// <summary>A label's limits, read from its data file.</summary>
/// <param name="Json">The file's text, which a run keeps.</param>
/// <param name="Methods">The methods whose results it accepts.</param>
/// <param name="Hours">The hour that decides.</param>
/// <param name="Tvoc">Null to take the method's.</param>
public sealed record Scheme(
    string Id,
    string Name,
    string Json,
    IReadOnlyList<string> Methods,
    double Hours,
    TvocDefinition? Tvoc,
    IReadOnlyList<Limit> Limits,
    IReadOnlyList<string> Unconfirmed)
{
    private static readonly Dictionary<string, double> Units = new() { ["mg/m2h"] = 1000, ["ug/m2h"] = 1 };

    public static Scheme Parse(string json, string source)
    {
        var file = Settings.Parse(json, source).Allow("id", "name", "methods", "hours", "tvoc", "unit", "limits", "unconfirmed");
        var factor = file["unit"].Choice(Units);
        List<Limit> limits = [.. file["limits"].Members().Select(limit => new Limit(limit.Key, Math.Round(limit.Value.Number(1e-6, 1e9) * factor, 9)))];
        return new(
            file["id"].Text(60),
            file["name"].Text(),
            json,
            [.. file["methods"].Items().Select(method => method.Text())],
            file["hours"].Number(0.01, TestMethod.LongestHours),
            file.Optional("tvoc") is { } tvoc ? TvocDefinition.Parse(tvoc) : null,
            limits.Count > 0 ? limits : throw file["limits"].Error("a scheme needs a limit."),
            [.. file.Items("unconfirmed").Select(item => item.Text())]);
    }
}
