using System.Text;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Tables;

/// <summary>Turns a file's bytes into text with \n line ends. An East Asian code page is never guessed.</summary>
public static class TextDecoder
{
    private static readonly Encoding[] Marked =
        [new UTF32Encoding(false, true, true), new UTF8Encoding(true, true), new UnicodeEncoding(false, true, true), new UnicodeEncoding(true, true, true)];

    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"\"{name}\" is not an encoding. Use big5, gbk, shift_jis, euc-kr or windows-1252.");
        }
    }

    /// <param name="legacy">The encoding of a file that is not Unicode.</param>
    public static string Decode(byte[] bytes, string source, string? legacy = null)
    {
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException($"{source}: this is a workbook or an archive. Save the table as CSV.");
        }

        var fallback = legacy is null ? null : Named(legacy);
        var encoding = Marked.FirstOrDefault(marked => bytes.AsSpan().StartsWith(marked.Preamble))
            ?? UnmarkedUtf16(bytes)
            ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : fallback)
            ?? (LooksWestern(bytes) ? Named("windows-1252") : null)
            ?? throw new InputException(
                $"{source}, line {FirstBadLine(bytes)}: the file is not Unicode text. Save it as UTF-8, or name its encoding (big5, gbk, shift_jis, euc-kr, windows-1252) "
                + "with --encoding, or with \"encoding\" for a watched folder.");
        string text;
        try
        {
            text = encoding.GetString(bytes).Replace("\uFEFF", "").TrimEnd('\u001A');
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"{source}, byte {error.Index}: not valid {encoding.WebName} text.");
        }

        return text.Contains('\0') ? throw new InputException($"{source}: this is not a text file, or it is damaged: it holds NUL bytes.")
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static int FirstBadLine(byte[] bytes)
    {
        System.Text.Unicode.Utf8.ToUtf16(bytes, new char[bytes.Length], out var good, out _, replaceInvalidSequences: false);
        return bytes.AsSpan(0, good).Count((byte)'\n') + 1;
    }

    // Digits and separators put a zero in every other byte.
    private static Encoding? UnmarkedUtf16(byte[] bytes)
    {
        var pairs = bytes.Take(2000).Chunk(2).Where(pair => pair.Length == 2).ToList();
        return pairs.Count(pair => pair is [not 0, 0]) * 2 > pairs.Count ? Marked[2]
            : pairs.Count(pair => pair is [0, not 0]) * 2 > pairs.Count ? Marked[3]
            : null;
    }

    // In Western text a byte above 127 is a unit sign, punctuation, or an accented letter beside a plain one.
    private static bool LooksWestern(byte[] bytes)
    {
        return Enumerable.Range(0, bytes.Length).All(i =>
            bytes[i] is < 0x80 or 0xB5 or 0xB0 or 0xB1 or 0xB2 or 0xB3 or 0xB7 or 0xA0 or (>= 0x91 and <= 0x94) or 0x96 or 0x97
            || (bytes[i] >= 0xC0 && (IsLetter(i - 1) || IsLetter(i + 1))));

        bool IsLetter(int i) => i >= 0 && i < bytes.Length && char.IsAsciiLetter((char)bytes[i]);
    }
}
