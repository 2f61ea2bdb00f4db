using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Chambers;

namespace ChamberLab.Lims.Runs;

/// <summary>What a technician gives to start a run.</summary>
public sealed record RunRequest(LabChamber Chamber, Specimen Specimen, TestMethod Method, Scheme? Scheme, double AreaM2, DateTimeOffset Start)
{
    /// <summary>The length of the test; null for the method's usual one.</summary>
    public double? Hours { get; init; }

    /// <summary>Empty for the method's schedule.</summary>
    public IReadOnlyList<double> SamplingHours { get; init; } = [];

    /// <summary>By judged quantity, for those that the chamber has no sensor for.</summary>
    public IReadOnlyDictionary<Quantity, double> EnteredByHand { get; init; } = new Dictionary<Quantity, double>();

    public bool Demonstration { get; init; }

    /// <summary>Refuses a test that could never give a valid result.</summary>
    internal TestPlan Plan(DateTimeOffset now)
    {
        var plan = new TestPlan(Method, Scheme, Chamber.VolumeLitres, AreaM2, Start, Schedule(), EnteredByHand);
        var fault = !Chamber.InService ? $"Chamber {Chamber.Id} was not in the configuration, or was at fault, when the service last started."
            : Start > now ? $"The start, {Figures.Clock(Start, Chamber.Zone)}, is in the future. Start the run once the specimen is in the chamber."
            : AreaM2 is not (>= 1e-6 and <= 1000) ? "The area must be between 0.000001 and 1000 m²."
            : Method.Loadings.Count > 0 && !Method.Loadings.Any(band => band.Contains(plan.Loading))
                ? $"{Figures.Plain(AreaM2)} m² in {Figures.Plain(Chamber.VolumeLitres)} L is a loading of {Figures.Significant(plan.Loading, 3)} m²/m³; "
                  + $"{Method.Id} needs {string.Join(" or ", Method.Loadings.Select(band => $"{band} ({Figures.Significant(band.Target * Chamber.VolumeLitres / 1000, 3)} m² here)"))}."
            : Scheme is not null && !Scheme.Methods.Contains(Method.Id, StringComparer.OrdinalIgnoreCase)
                ? $"The scheme {Scheme.Id} accepts only {string.Join(", ", Scheme.Methods)}, not {Method.Id}."
            : Scheme is not null && !plan.SamplingHours.Contains(Scheme.Hours)
                ? $"The scheme {Scheme.Id} decides at {Figures.Hours(Scheme.Hours)} h, and no sample is planned then. Change the schedule, or give --scheme none."
            : Quantities.Measured.Select(ConditionFault).FirstOrDefault(found => found is not null);
        return fault is null ? plan : throw new InputException(fault);
    }

    private string? ConditionFault(Quantity measured)
    {
        var judged = measured.JudgedAs();
        var option = judged == Quantity.AirChanges ? "--ach" : $"--{judged.Name()}";
        return (Chamber.Sensors.Contains(measured), EnteredByHand.TryGetValue(judged, out var value)) switch
        {
            (true, true) => $"Chamber {Chamber.Id} measures {measured.Name()}: leave out {option}.",
            (false, false) => $"Chamber {Chamber.Id} has no sensor for {measured.Name()}: enter the value with {option}.",
            (false, true) when !Method.Bands[judged].Contains(value) => $"{option} {Figures.Plain(value)} is outside the method's {Method.Bands[judged]} {judged.Unit()}.",
            _ => null,
        };
    }

    private List<double> Schedule()
    {
        if (SamplingHours.Concat(Hours is { } given ? [given] : []).Any(hours => hours is not (> 0 and <= TestMethod.LongestHours)))
        {
            throw new InputException($"Hours must be above 0 and at most {TestMethod.LongestHours}.");
        }

        if (SamplingHours.Count > 0)
        {
            return Hours is null || Hours == SamplingHours.Max() ? [.. SamplingHours.Distinct().Order()] : throw new InputException("The last sampling hour must be the length of the test.");
        }

        var length = Hours ?? Method.Hours ?? (Method.SamplingHours is [.., var last] ? last : throw new InputException($"{Method.Id} has no schedule: give --sample-at or --hours."));
        return [.. Method.SamplingHours.Where(hours => hours < length), length];
    }
}
