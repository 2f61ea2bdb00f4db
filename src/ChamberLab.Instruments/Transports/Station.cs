using System.Diagnostics;
using System.Text;
using ChamberLab.Analysis.Conditions;
using ChamberLab.Analysis.Text;

namespace ChamberLab.Instruments.Transports;

/// <summary>One device's use of a line that it may share. It sees to it that a late reply is not taken for a later request's.</summary>
internal sealed class Station
{
    private readonly Line line;
    private readonly TimeSpan timeout;

    // Real time since a request went unanswered whose reply could pass for another's.
    private readonly Stopwatch owing = new();
    private DeviceException? silence;
    private long silentAt;
    private int silences;

    public Station(Line line, TimeSpan timeout)
    {
        (this.line, this.timeout) = (line, timeout);
        line.Stations.Add(this);
    }

    public string LineName => line.Name;

    public ushort NextTransaction() => ++line.Transaction;

    /// <summary>Runs exchanges with the line to itself.</summary>
    public async Task<T> TurnAsync<T>(Func<Task<T>> exchanges, CancellationToken cancel)
    {
        if (silence is not { } last)
        {
            return await Holding(line.Turn, exchanges, cancel);
        }

        // While others on the line answer, silent devices together get a fifth of its time.
        var silent = line.Stations.Count(station => station.silence is not null);
        if (silences >= 2 && silent < line.Stations.Count && line.Clock.GetElapsedTime(silentAt) < timeout * 4 * silent)
        {
            throw new DeviceException(last.Quality, last.Message);
        }

        // A reply that is merely slow arrives now, while nothing is asked of this device, and is dropped.
        if (owing.IsRunning && (timeout * 2) - owing.Elapsed is { Ticks: > 0 } quiet)
        {
            await Task.Delay(quiet, cancel);
        }

        return await Holding(line.DoubtfulTurn, () => Holding(line.Turn, exchanges, cancel), cancel);
    }

    public async Task<byte[]> AskAsync(Request request, CancellationToken cancel)
    {
        // A device answers in order. Once it has answered and then kept quiet, it owes nothing; that answer may be old, and is not used.
        if (owing.IsRunning)
        {
            Reply(request, await line.ExchangeAsync(request.Bytes, _ => false, timeout, cancel));
        }

        // Where replies name no sender, another device's late one shows only as a second reply.
        var wary = request.Tie == Tie.None && line.Stations.Any(other => other.owing.IsRunning);
        var received = await line.ExchangeAsync(request.Bytes, bytes => !wary && request.Find(bytes) is not null, timeout, cancel);
        var reply = Reply(request, received);
        return request.Tie != Tie.Number && request.Find(received[reply.End..]) is not null && line.Stations.Count > 1
            ? throw new DeviceException(Quality.BadReply, $"Two replies came on {line.Name} for one request. Check that no two devices share an address, and raise timeoutSeconds for a slow one.")
            : received[reply];
    }

    /// <summary>The reply, without NUL bytes and its line end.</summary>
    public async Task<string> AskTextAsync(Request request, CancellationToken cancel) => TextLine.Clean(Encoding.Latin1.GetString(await AskAsync(request, cancel)));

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

    private static string Show(byte[] bytes) => bytes.All(b => b is (>= 32 and < 127) or 10 or 13)
        ? $"\"{Encoding.ASCII.GetString(bytes, 0, Math.Min(bytes.Length, 60)).ReplaceLineEndings(" ").Trim()}\""
        : Convert.ToHexString(bytes, 0, Math.Min(bytes.Length, 16));

    private Range Reply(Request request, byte[] received)
    {
        if (request.Find(received) is { } reply)
        {
            (silence, silences) = (null, 0);
            owing.Reset();
            return reply;
        }

        (silentAt, silences) = (line.Clock.GetTimestamp(), silences + 1);
        if (request.Tie != Tie.Number)
        {
            owing.Restart();
        }

        throw silence = received.Length == 0
            ? new(Quality.Timeout, $"No reply on {line.Name} within {Figures.Plain(timeout.TotalSeconds)} s. Check the device's power, wiring, address and baud rate, and a gateway's framing.")
            : request.Damaged(received)
            ? new(Quality.Checksum, $"The reply on {line.Name} has a wrong checksum. Check the cable, its termination and shield, and that no two devices share an address.")
            : new(Quality.BadReply, $"What came on {line.Name} is not the reply: {Show(received)}. Check the driver, the address, the baud rate and parity, and that no device sends unasked.");
    }
}
