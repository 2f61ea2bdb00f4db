namespace ChamberLab.Instruments.Transports;

/// <summary>Bytes to send, and how to know their reply among whatever comes back.</summary>
/// <param name="Find">The place of the first whole reply in these bytes, or null. It passes over noise and other devices' frames.</param>
internal sealed record Request(byte[] Bytes, Func<byte[], Range?> Find);
