using ChamberLab.Analysis.Text;

namespace ChamberLab.Analysis.Quantitation;

/// <param name="Parts">The single compounds that the name stands for: itself, or isomers reported as one.</param>
public sealed record Compound(string Name, IReadOnlyList<string> Parts, double? DetectionLimitNg);

/// <summary>The names under which GCs report compounds.</summary>
public sealed class CompoundList
{
    public const string Tvoc = "TVOC";

    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<string, Compound> compounds = [];

    /// <summary>Adds a file's compounds. An entry for a known name adds its aliases and replaces what else it gives.</summary>
    public void Add(string json, string source)
    {
        foreach (var entry in Settings.Parse(json, source).Items())
        {
            var known = Find(entry.Allow("name", "aliases", "parts", "detectionLimitNg")["name"].Text(200));
            compounds[known.Name] = known with
            {
                Parts = entry.Items("parts") is [_, ..] parts ? [.. parts.Select(part => Find(part.Text()).Name)] : known.Parts,
                DetectionLimitNg = entry.Optional("detectionLimitNg")?.Number(0.000001, 1e9) ?? known.DetectionLimitNg,
            };
            foreach (var alias in entry.Items("aliases").Append(entry["name"]))
            {
                var key = Key(alias.Text());
                if (!names.TryAdd(key, known.Name) && names[key] != known.Name)
                {
                    throw alias.Error($"\"{alias.Text()}\" already means {names[key]}.");
                }
            }
        }
    }

    /// <summary>A name that is not on the list is a compound of its own, never dropped.</summary>
    public Compound Find(string name) => names.TryGetValue(Key(name), out var known) ? compounds[known] : new(name.Trim(), [name.Trim()], null);

    /// <summary>The same for every name and spelling of one compound.</summary>
    public string KeyOf(string name) => Key(Find(name).Name);

    internal static string Key(string name) => string.Concat(Spelling.Key(name).Where(c => c is not (' ' or '-' or '_')));
}
