namespace ChamberLab.Analysis.Runs;

/// <summary>The item under test. All but the name is optional.</summary>
public sealed record Specimen(string Name, string? Product = null, string? Customer = null, string? Batch = null, string? Preparation = null);
