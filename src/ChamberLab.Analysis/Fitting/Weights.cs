namespace ChamberLab.Analysis.Fitting;

public enum Weights
{
    /// <summary>Least squares on ln(predicted/observed). A GC's error grows with the amount, and the late, low points decide a test.</summary>
    Relative,

    /// <summary>Least squares on predicted − observed.</summary>
    Equal,
}
