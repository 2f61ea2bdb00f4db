namespace ChamberLab.Analysis.Models;

/// <summary>Hours after the start, ascending and above 0, with what is worked out once for the many curves of a fit.</summary>
internal sealed class Times(double[] hours, double airChanges)
{
    public double[] Hours => hours;

    /// <summary>e^(−N·t) at each.</summary>
    public double[] Washout { get; } = Array.ConvertAll(hours, time => Math.Exp(-airChanges * time));

    public LaplaceInversion Inversion => field ??= new(hours);
}
