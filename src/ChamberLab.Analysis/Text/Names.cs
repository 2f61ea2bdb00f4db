using System.Text.Json;

namespace ChamberLab.Analysis.Text;

/// <summary>Enum members as they stand in files, JSON and the database: camelCase.</summary>
public static class Names
{
    public static string Name<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static T Parse<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(name, ignoreCase: true);

    public static IReadOnlyDictionary<string, T> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().ToDictionary(value => value.Name());
}
