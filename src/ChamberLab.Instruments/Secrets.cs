using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Instruments;

/// <summary>Passwords, which a configuration names and never holds.</summary>
public static class Secrets
{
    /// <summary>The systemd credential of this name, or else the environment variable.</summary>
    public static string Read(string name)
    {
        // The name is not repeated here: it may be the password itself, put in by mistake.
        if (!name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
        {
            throw new InputException("this is the name of an environment variable or a systemd credential, in letters, digits, _ and -.");
        }

        return Environment.GetEnvironmentVariable("CREDENTIALS_DIRECTORY") is { } folder && File.Exists(Path.Combine(folder, name))
            ? UserFile.Text(Path.Combine(folder, name)).TrimEnd('\n')
            : Environment.GetEnvironmentVariable(name) ?? throw new InputException("no environment variable or systemd credential has this name.");
    }
}
