using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Transports;

/// <summary>Where a device is, from a text such as tcp://192.0.2.10:502.</summary>
internal sealed record Connection(string Host, int Port)
{
    public string Name => $"tcp://{Host}:{Port}";

    public static Connection Parse(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "tcp", Port: > 0, PathAndQuery: "/", UserInfo: "" }
            ? new(uri.Host, uri.Port)
            : throw new InputException($"\"{text}\" is not a connection. Write it like tcp://192.0.2.10:502.");
}
