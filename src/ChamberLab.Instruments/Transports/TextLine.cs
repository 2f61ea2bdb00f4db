using System.Text.RegularExpressions;

namespace ChamberLab.Instruments.Transports;

/// <summary>Lines of the text protocols.</summary>
internal static partial class TextLine
{
    /// <summary>A whole line with its first end mark.</summary>
    [GeneratedRegex(@"(?<![^\r\n])[^\r\n]+[\r\n]")]
    public static partial Regex Any();

    /// <summary>Without NUL bytes, which a line that turns round produces, and without the end mark.</summary>
    public static string Clean(string line) => line.Replace("\0", "").Trim('\r', '\n');
}
