using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Models;

namespace ChamberLab.Analysis.Emission;

/// <summary>One analyte through a test: its emission factors and its fitted models, the best first.</summary>
public sealed record EmissionSeries(string Analyte, IReadOnlyList<EmissionPoint> Points, IReadOnlyList<ModelFit> Fits, IReadOnlyList<string> Notes)
{
    /// <param name="airChanges">For the models: the mean over the test. Null where it is not known, and nothing is fitted.</param>
    public static EmissionSeries Of(
        string analyte, IEnumerable<EmissionPoint> measured, double? airChanges, double loading, IEnumerable<string> models, Weights weights)
    {
        var points = EmissionFactors.Of(measured, loading);
        var later = points.Where(point => point.Hours > 0).ToList();
        var usable = later.Where(point => point.Concentration.Value is { } c && (c > 0 || weights == Weights.Equal)).ToList();
        var times = usable.DistinctBy(point => point.Hours).Count();
        var initial = points.Where(point => point.Hours == 0).Average(point => point.Concentration.Value) ?? 0;
        double[] hours = [.. usable.Select(point => point.Hours)], observed = [.. usable.Select(point => point.Concentration.Detected)];

        var (fits, notes) = (new List<ModelFit>(), new List<string>());
        if (usable.Count < later.Count)
        {
            notes.Add($"{later.Count - usable.Count} of {later.Count} points are zero or below the detection limit, and are left out of the fits.");
        }

        foreach (var model in models.Select(EmissionModel.Named).Distinct())
        {
            var obstacle = airChanges is null ? "the air change rate is not known"
                : times <= model.Parameters.Count ? $"it needs values at {model.Parameters.Count + 1} times, and has {times}"
                : observed.Max() == 0 ? "every value is zero"
                : null;
            if (obstacle is null)
            {
                fits.Add(ModelFit.Of(new FitProblem(model, new Chamber(airChanges!.Value, loading, initial), hours, observed, weights)));
            }
            else
            {
                notes.Add($"The {model.Name} model is not fitted: {obstacle}.");
            }
        }

        foreach (var fit in fits)
        {
            if (fit.Parameters.Where(parameter => !parameter.Value.Determined).Select(parameter => parameter.Key).ToList() is [_, ..] loose)
            {
                notes.Add($"The data do not determine {string.Join(", ", loose)} of the {fit.Model} model.");
            }
        }

        if (fits.Count > 0 && !fits.Any(fit => fit.Statistics.Adequate))
        {
            notes.Add("No fitted model is adequate by the criteria of ASTM D5157.");
        }

        return new(analyte, points, [.. fits.OrderBy(fit => fit.Statistics.Aicc ?? double.MaxValue).ThenBy(fit => fit.Parameters.Count)], notes);
    }
}
