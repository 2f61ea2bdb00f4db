using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Quantitation;

/// <summary>The units of mass on a tube and of concentration in air. µg/L is left out: it may mean air or an extract.</summary>
public static class AmountUnit
{
    public const string Concentrations = "µg/m³, mg/m³, ng/m³ or ng/L";

    public const string Masses = "pg, ng, µg or mg";

    /// <summary>µg/m³ in one unit; null for anything but a concentration in air.</summary>
    public static double? MicrogramsPerCubicMetre(string? unit) => Simplify(unit) switch
    {
        "ug/m3" or "ng/l" => 1,
        "mg/m3" => 1000,
        "ng/m3" => 0.001,
        _ => null,
    };

    /// <summary>µg/m³ in one unit, whether of concentration or of mass from this much air.</summary>
    public static double? MicrogramsPerCubicMetre(string? unit, double airLitres) =>
        MicrogramsPerCubicMetre(unit) ?? (Nanograms(unit) / airLitres);

    private static double? Nanograms(string? unit) => Simplify(unit).Replace("/tube", "").Replace("/sample", "") switch
    {
        "pg" => 0.001,
        "ng" => 1,
        "ug" => 1e3,
        "mg" => 1e6,
        _ => null,
    };

    // Upper-case micro is Greek Μ, which lower-cases to Greek μ and so stays apart from the M of MG.
    private static string Simplify(string? unit) =>
        Spelling.Plain(unit ?? "").ToLowerInvariant().Replace('μ', 'u').Replace('∕', '/').Replace(" ", "").Replace("^", "").Replace("·", "")
            .Replace('−', '-').Replace("m-3", "/m3").Replace("mcg", "ug");
}
