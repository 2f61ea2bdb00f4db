namespace ChamberLab.Analysis.Text;

/// <summary>Input that cannot be used. The message names the place and the cause, and is fit to show to a user.</summary>
public sealed class InputException(string message) : Exception(message)
{
    public static InputException At(string source, int line, string cause) => new($"{source}, line {line}: {cause}");
}
