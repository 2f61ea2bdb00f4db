using ChamberLab.Instruments.Tables;

namespace ChamberLab.Instruments.Chromatography;

internal static class Sections
{
    /// <summary>Rows under titles in square brackets. What stands before the first title is left out.</summary>
    public static List<(string Name, List<Row> Rows)> Of(IEnumerable<Row> rows)
    {
        var sections = new List<(string Name, List<Row> Rows)>();
        foreach (var row in rows)
        {
            if (row[0].StartsWith('[') && string.Join(',', row.Cells).TrimEnd(',') is [_, .. var name, ']'])
            {
                sections.Add((name, []));
            }
            else if (sections.Count > 0)
            {
                sections[^1].Rows.Add(row);
            }
        }

        return sections.Count > 0 ? sections : [("", [])];
    }
}
