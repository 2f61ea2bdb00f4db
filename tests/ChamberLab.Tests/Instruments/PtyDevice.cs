using System.Net;
using System.Net.Sockets;
using System.Text;
using ChamberLab.Tests.Support;

namespace ChamberLab.Tests.Instruments;

/// <summary>The far end of a serial cable: a socat pty whose bytes the test reads and writes. Disposing it pulls the plug.</summary>
internal sealed class PtyDevice(Peer socat, Socket socket) : IDisposable
{
    public static async Task<PtyDevice> PlugIn(string path)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var socat = new Peer("socat", $"pty,raw,echo=0,link={path}", $"tcp:{listener.LocalEndpoint},nodelay");
        return new(socat, await listener.AcceptSocketAsync().WaitAsync(Peer.Patience));
    }

    /// <summary>Each request must be exactly this one.</summary>
    public static async Task Converse(Socket socket, IEnumerable<(string Request, string Reply)> script)
    {
        socket.NoDelay = true;
        await using var stream = new NetworkStream(socket);
        foreach (var (request, reply) in script)
        {
            var received = new byte[request.Length];
            await stream.ReadExactlyAsync(received).AsTask().WaitAsync(Peer.Patience);
            Assert.Equal(request, Encoding.Latin1.GetString(received));
            foreach (var next in Encoding.Latin1.GetBytes(reply))
            {
                await stream.WriteAsync(new[] { next });
            }
        }
    }

    public Task Converse(params IEnumerable<(string Request, string Reply)> script) => Converse(socket, script);

    /// <summary>Passes over what other devices were asked.</summary>
    public async Task ConverseAfterAnything(string request, string reply)
    {
        var next = new byte[1];
        for (var received = ""; !received.EndsWith(request, StringComparison.Ordinal); received += (char)next[0])
        {
            await socket.ReceiveAsync(next).WaitAsync(Peer.Patience);
        }

        await socket.SendAsync(Encoding.Latin1.GetBytes(reply));
    }

    public void Dispose()
    {
        socat.Dispose();
        socket.Dispose();
    }
}
