namespace ChamberLab.Instruments.Transports;

/// <summary>One line for each connection, however many devices name it.</summary>
internal sealed class Lines(TimeProvider clock) : IDisposable
{
    private readonly Dictionary<string, Line> lines = [];

    public Line For(Connection connection)
    {
        if (!lines.TryGetValue(connection.Name, out var line))
        {
            lines[connection.Name] = line = new(connection.Name, cancel => TcpPort.OpenAsync(connection.Host, connection.Port, cancel), clock);
        }

        return line;
    }

    public void Dispose()
    {
        foreach (var line in lines.Values)
        {
            line.Dispose();
        }
    }
}
