namespace ChamberLab.Analysis.Quantitation;

/// <summary>Chamber air drawn through one tube.</summary>
/// <param name="VolumeLitres">At 25 °C and 101.325 kPa, like the chamber's flow.</param>
public sealed record AirSample(string Tube, DateTimeOffset Start, DateTimeOffset End, double VolumeLitres)
{
    public DateTimeOffset Middle => Start + ((End - Start) / 2);
}

/// <summary>A sample with what the GC found on it; no peaks while it waits for the GC.</summary>
public sealed record AnalysedSample(AirSample Sample, IReadOnlyList<Peak> Peaks);
