namespace ChamberLab.Instruments.Transports;

/// <summary>An open byte stream to one or more devices. Every failure is an <see cref="IOException"/>.</summary>
internal interface IPort : IDisposable
{
    /// <summary>Drops what has come in unasked, then sends.</summary>
    Task SendAsync(byte[] request, CancellationToken cancel);

    /// <summary>Waits for one byte at least.</summary>
    Task<int> ReceiveAsync(Memory<byte> buffer, CancellationToken cancel);
}
