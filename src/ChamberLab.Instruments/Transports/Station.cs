using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Transports;

/// <summary>One device's use of a line that it may share.</summary>
internal sealed class Station
{
    private readonly Line line;
    private readonly TimeSpan timeout;
    private DeviceException? silence;
    private long silentAt;
    private int silences;

    public Station(Line line, TimeSpan timeout)
    {
        (this.line, this.timeout) = (line, timeout);
        line.Stations.Add(this);
    }

    public ushort NextTransaction() => ++line.Transaction;

    /// <summary>Runs exchanges with the line to itself.</summary>
    public async Task<T> TurnAsync<T>(Func<Task<T>> exchanges, CancellationToken cancel)
    {
        if (silence is null)
        {
            return await Holding(line.Turn, exchanges, cancel);
        }

        // While others on the line answer, silent devices together get a fifth of its time.
        var silent = line.Stations.Count(station => station.silence is not null);
        return silences >= 2 && silent < line.Stations.Count && line.Clock.GetElapsedTime(silentAt) < timeout * 4 * silent
            ? throw new DeviceException(silence.Quality, silence.Message)
            : await Holding(line.DoubtfulTurn, () => Holding(line.Turn, exchanges, cancel), cancel);
    }

    public async Task<byte[]> AskAsync(Request request, CancellationToken cancel)
    {
        var received = await line.ExchangeAsync(request.Bytes, bytes => request.Find(bytes) is not null, timeout, cancel);
        if (request.Find(received) is { } reply)
        {
            (silence, silences) = (null, 0);
            return received[reply];
        }

        (silentAt, silences) = (line.Clock.GetTimestamp(), silences + 1);
        throw silence = received.Length == 0
            ? new(Quality.Timeout, $"No reply on {line.Name} within {Figures.Plain(timeout.TotalSeconds)} s. Check the device's power, wiring and address.")
            : new(Quality.BadReply, $"What came on {line.Name} is not the reply: {Convert.ToHexString(received, 0, Math.Min(received.Length, 16))}. Check the driver and the address.");
    }

    private static async Task<T> Holding<T>(SemaphoreSlim turn, Func<Task<T>> work, CancellationToken cancel)
    {
        await turn.WaitAsync(cancel);
        try
        {
            return await work();
        }
        finally
        {
            turn.Release();
        }
    }
}
