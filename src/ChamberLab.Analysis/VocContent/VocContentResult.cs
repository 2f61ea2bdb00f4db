using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.VocContent;

/// <summary>One dish of a coating, heated for an hour at 110 °C. Masses are in g, and density in g/mL.</summary>
/// <param name="WaterPercent">Null for a solvent-borne coating.</param>
public sealed record Determination(string Sample, double DishAndSample, double AfterHeating, double SampleMass, double? WaterPercent, double? Density)
{
    public double VolatilePercent => (DishAndSample - AfterHeating) / SampleMass * 100;

    /// <summary>Why these figures cannot be; null if they can.</summary>
    public string? Fault() => Sample.Length == 0 ? "the sample has no name."
        : !(SampleMass > 0 && SampleMass <= DishAndSample) ? "the sample must weigh more than 0, and no more than dish and sample together."
        : VolatilePercent is < 0 or > 100.000001 ? $"the loss on heating comes to {Figures.Significant(VolatilePercent, 3)} % of the sample. Check the three masses."
        : WaterPercent is < 0 or > 100 ? "water must be from 0 to 100 %."
        : Density is < 0.3 or > 5 ? "the density must be from 0.3 to 5 g/mL."
        : null;
}

/// <summary>A coating's VOC content by NIEA A716.11C.</summary>
/// <param name="Repeatable">Whether its determinations agree as the method asks; null for a single one.</param>
public sealed record VocContentResult(string Sample, double VolatilePercent, double VocPercent, double? VocGramsPerLitre, bool? Repeatable, IReadOnlyList<string> Notes)
{
    public static IEnumerable<VocContentResult> Of(IEnumerable<Determination> determinations) => determinations.GroupBy(one => Spelling.Key(one.Sample)).Select(dishes =>
    {
        var (volatiles, water, density) = (dishes.Average(one => one.VolatilePercent), dishes.Average(one => one.WaterPercent), dishes.Average(one => one.Density));
        var voc = volatiles - (water ?? 0);
        (bool Holds, string Note)[] disagreements =
        [
            (Spread(one => one.VolatilePercent) > 0.015 * volatiles, "The volatile contents differ by more than 1.5 % of their mean."),
            (Spread(one => one.WaterPercent) > 0.029 * water, "The water contents differ by more than 2.9 % of their mean."),
            (Spread(one => one.Density) > 0.001, "The densities differ by more than 0.001 g/mL."),
        ];
        (bool Holds, string Note)[] remarks =
        [
            (dishes.Count() == 1, "The method asks for two determinations."),
            (water is null, "No water content is given, so it is taken as solvent-borne."),
            (voc < 5, voc < 0 ? "The water exceeds all that evaporated: check both." : "The method holds only from 5 % VOC."),
        ];
        return new VocContentResult(
            dishes.First().Sample, Tidy(volatiles), Tidy(voc), density is { } grams ? Tidy(voc * grams * 10) : null, dishes.Count() == 1 ? null : !disagreements.Any(one => one.Holds),
            [.. disagreements.Concat(remarks).Where(one => one.Holds).Select(one => one.Note)]);

        // The margin is binary rounding, so that a difference exactly at its limit agrees.
        double? Spread(Func<Determination, double?> value) => dishes.Max(value) - dishes.Min(value) - 1e-9;
    });

    private static double Tidy(double value) => Math.Round(value, 9);
}
