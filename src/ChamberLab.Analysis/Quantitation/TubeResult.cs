namespace ChamberLab.Analysis.Quantitation;

/// <summary>The concentrations, in µg/m³, that one tube gives.</summary>
/// <param name="Problems">Why an analyte has no concentration here.</param>
/// <param name="TvocSummed">Whether TVOC is the sum of the scheme's compounds, and not the GC's own total.</param>
internal sealed record TubeResult(AirSample Sample, Dictionary<string, Measured> Concentrations, List<string> Problems, bool TvocSummed)
{
    public static TubeResult Of(AnalysedSample analysed, CompoundList compounds, IReadOnlyList<string> tvocCompounds)
    {
        var result = new TubeResult(analysed.Sample, [], [], false);
        var reported = new List<Compound>();
        var named = analysed.Peaks.Where(peak => peak is { Name: not null, InternalStandard: false });
        foreach (var peaks in named.GroupBy(peak => compounds.KeyOf(peak.Name!)))
        {
            var compound = compounds.Find(peaks.First().Name!);
            reported.Add(compound);
            result.Quantify(compound, [.. peaks]);
        }

        var wanted = tvocCompounds.SelectMany(name => compounds.Find(name).Parts).ToHashSet();
        return reported.Any(compound => compound.Parts.Any(wanted.Contains)) ? result.WithSum(wanted, reported) : result;
    }

    private void Quantify(Compound compound, List<Peak> peaks)
    {
        var peak = peaks[0];
        var volume = Sample.VolumeLitres;
        var factor = AmountUnit.MicrogramsPerCubicMetre(peak.Unit, volume);
        if (peaks.Count > 1)
        {
            Problems.Add($"{compound.Name} is reported {peaks.Count} times, and ChamberLab does not choose between them.");
        }
        else if (peak is { Status: PeakStatus.NotFound, Limit: null } or { Status: PeakStatus.Found, Amount: 0 })
        {
            Concentrations[compound.Name] = Measured.Below(compound.DetectionLimitNg / volume);
        }
        else if (peak.Status == PeakStatus.NotCalibrated)
        {
            Problems.Add($"{compound.Name} has no amount.");
        }
        else if (factor is null)
        {
            Problems.Add($"{compound.Name} is in \"{peak.Unit}\"; it must be a mass on the tube ({AmountUnit.Masses}) or {AmountUnit.Concentrations}.");
        }
        else if (peak.Amount < 0)
        {
            Problems.Add($"{compound.Name} has a negative amount.");
        }
        else
        {
            Concentrations[compound.Name] = (peak.Amount is { } amount ? Measured.Exactly(amount) : Measured.Below(peak.Limit)).Times(factor.Value);
        }
    }

    // Each compound counts once: a total such as "xylenes" goes before the isomers in it. A sum with a compound missing would be too low.
    private TubeResult WithSum(HashSet<string> missing, List<Compound> reported)
    {
        var terms = new List<Measured>();
        foreach (var compound in reported.OrderByDescending(compound => compound.Parts.Count))
        {
            if (missing.IsSupersetOf(compound.Parts) && Concentrations.TryGetValue(compound.Name, out var concentration))
            {
                missing.ExceptWith(compound.Parts);
                terms.Add(concentration);
            }
        }

        var hasTotal = Concentrations.TryGetValue(CompoundList.Tvoc, out var total);
        if (missing.Count > 0)
        {
            // A total under its own parts is no total. The margin is for the GC's rounding.
            if (!hasTotal || (total.Detected < Measured.Sum(terms).Detected * 0.99 && Concentrations.Remove(CompoundList.Tvoc)))
            {
                Problems.Add($"TVOC cannot be summed without {string.Join(", ", missing)}{(hasTotal ? ", and the GC's total is less than the compounds in it" : "")}.");
            }

            return this;
        }

        if (hasTotal)
        {
            Concentrations["TVOC (the GC's total)"] = total;
        }

        Concentrations[CompoundList.Tvoc] = Measured.Sum(terms);
        return this with { TvocSummed = true };
    }
}
