using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Conditions;

/// <summary>The conditions and sampling that a test method asks for, read from its data file.</summary>
public sealed record TestMethod
{
    /// <summary>A year: past any chamber test.</summary>
    public const double LongestHours = 8760;

    public required string Id { get; init; }

    public required string Name { get; init; }

    /// <summary>The file's text, which a run keeps.</summary>
    public required string Json { get; init; }

    public required IReadOnlyDictionary<Quantity, Band> Bands { get; init; }

    /// <summary>m²/m³; null where the method leaves it to the product's use.</summary>
    public Band? Loading { get; init; }

    /// <summary>Through the longest test that the method knows; empty where the lab chooses.</summary>
    public required IReadOnlyList<double> SamplingHours { get; init; }

    /// <summary>The usual length of a test; null for the whole schedule.</summary>
    public double? Hours { get; init; }

    /// <summary>How far the middle of a sample may lie from its planned hour.</summary>
    public required double SamplingToleranceHours { get; init; }

    /// <summary>The least share of the test, 0 to 1, that each quantity must be known to be in band.</summary>
    public required double MinimumInBand { get; init; }

    public required TimeSpan AlarmDelay { get; init; }

    /// <summary>A share of the tolerance, 0 to 1.</summary>
    public required double AlarmDeadband { get; init; }

    /// <summary>The scheme that a run is judged under unless it names another.</summary>
    public string? Scheme { get; init; }

    /// <summary>Figures that were not checked against the standard itself. Reports print them.</summary>
    public required IReadOnlyList<string> Unconfirmed { get; init; }

    public static TestMethod Parse(string json, string source)
    {
        var file = Settings.Parse(json, source).Allow(
            "id", "name", "temperature", "humidity", "airChanges", "loading", "samplingHours", "hours", "samplingToleranceHours",
            "minimumInBandPercent", "alarmDelayMinutes", "alarmDeadbandPercent", "scheme", "unconfirmed");
        return new()
        {
            Id = file["id"].Text(60),
            Name = file["name"].Text(),
            Json = json,
            Bands = new Dictionary<Quantity, Band>
            {
                [Quantity.Temperature] = ReadBand(file["temperature"], -50, 150),
                [Quantity.Humidity] = ReadBand(file["humidity"], 0, 100),
                [Quantity.AirChanges] = ReadBand(file["airChanges"], 0.01, 1000),
            },
            Loading = file.Optional("loading") is { } loading ? ReadBand(loading, 0.0001, 1000) : null,
            SamplingHours = [.. file.Items("samplingHours").Select(hour => hour.Number(0.01, LongestHours)).Distinct().Order()],
            Hours = file.Optional("hours")?.Number(0.01, LongestHours),
            SamplingToleranceHours = file.Optional("samplingToleranceHours")?.Number(0.01, 240) ?? 0.5,
            MinimumInBand = (file.Optional("minimumInBandPercent")?.Number(1, 100) ?? 95) / 100,
            AlarmDelay = TimeSpan.FromMinutes(file.Optional("alarmDelayMinutes")?.Number(0, 240) ?? 5),
            AlarmDeadband = (file.Optional("alarmDeadbandPercent")?.Number(0, 50) ?? 10) / 100,
            Scheme = file.Optional("scheme")?.Text(60),
            Unconfirmed = [.. file.Items("unconfirmed").Select(item => item.Text())],
        };
    }

    private static Band ReadBand(Settings band, double min, double max) =>
        new(band.Allow("target", "tolerance")["target"].Number(min, max), band["tolerance"].Number(0.000001, max));
}
