using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace ChamberLab.Analysis.Fitting;

internal static class Student
{
    // MathNet finds each by a search, which takes as long as a small fit.
    private static readonly ConcurrentDictionary<int, double> Known = [];

    /// <summary>The factor for a two-sided 95 % interval.</summary>
    public static double Quantile(int freedom) => Known.GetOrAdd(freedom, count => StudentT.InvCDF(0, 1, count, 0.975));
}
