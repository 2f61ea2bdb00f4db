namespace ChamberLab.Instruments.Transports;

/// <summary>An open byte stream to one or more devices. Every failure is an <see cref="IOException"/>.</summary>
internal interface IPort : IDisposable
{
    /// <summary>What has come in since the last read, without waiting.</summary>
    byte[] TakeUnasked();

    Task SendAsync(byte[] request, CancellationToken cancel);

    /// <summary>Waits for one byte at least.</summary>
    Task<int> ReceiveAsync(Memory<byte> buffer, CancellationToken cancel);
}
