using ChamberLab.Analysis.Calibrations;

namespace ChamberLab.Analysis.Quantitation;

public enum SampleKind
{
    /// <summary>From the chamber with the specimen in it.</summary>
    Air,

    /// <summary>A second tube behind an air sample, to show breakthrough.</summary>
    Backup,

    /// <summary>From the empty chamber, before the run.</summary>
    Background,

    /// <summary>From an empty chamber that runs beside this one.</summary>
    BlankChamber,

    /// <summary>A tube that was handled like the others, with no air drawn.</summary>
    FieldBlank,

    /// <summary>A tube spiked with a known mass of each compound.</summary>
    CheckStandard,
}

/// <summary>One tube, and the air that was drawn through it. An on-line GC's sample starts and ends at its injection.</summary>
/// <param name="VolumeLitres">At 25 °C and 101.325 kPa, like the chamber's flow; 0 where there is none.</param>
public sealed record AirSample(string Tube, DateTimeOffset Start, DateTimeOffset End, double VolumeLitres)
{
    public SampleKind Kind { get; init; }

    /// <summary>For a backup: the tube in front.</summary>
    public string? Behind { get; init; }

    /// <summary>For a tube that is extracted with solvent.</summary>
    public double? ExtractMillilitres { get; init; }

    /// <summary>For a check standard.</summary>
    public double? NominalNg { get; init; }

    public bool DrawsAir => Kind is not (SampleKind.FieldBlank or SampleKind.CheckStandard);

    public DateTimeOffset Middle => Start + ((End - Start) / 2);
}

/// <summary>One injection's peaks, with the calibration that its instrument had then.</summary>
public sealed record PeakList(IReadOnlyList<Peak> Peaks, GcCalibration? Calibration = null, string Instrument = "");

/// <summary>A sample with what was found on it; nothing while it waits for the GC.</summary>
public sealed record AnalysedSample(AirSample Sample, IReadOnlyList<PeakList> Injections);
