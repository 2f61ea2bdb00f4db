using System.Buffers.Binary;
using ChamberLab.Instruments.Transports;

namespace ChamberLab.Instruments.Drivers.Modbus;

/// <summary>Wraps a Modbus request, and knows its reply by the exact start and length that it must have.</summary>
internal static class ModbusFrames
{
    public const int TcpHeader = 7;

    /// <param name="start">The reply's function code, and what must follow it.</param>
    /// <param name="length">Of the reply, from its function code to the end of its data.</param>
    public static Request Tcp(ushort transaction, byte unit, byte[] request, byte[] start, int length)
    {
        byte[] good = [.. Header(transaction, unit, length), .. start];
        byte[] refused = [.. Header(transaction, unit, 2), (byte)(start[0] | 0x80)];
        return new([.. Header(transaction, unit, request.Length), .. request], bytes => Find(bytes, good, TcpHeader + length) ?? Find(bytes, refused, TcpHeader + 2));
    }

    public static byte[] Header(ushort transaction, byte unit, int length) => [.. Bytes(transaction, 0, (ushort)(length + 1)), unit];

    public static byte[] Bytes(params ushort[] words) => [.. words.SelectMany(word => new[] { (byte)(word >> 8), (byte)word })];

    public static ushort[] Words(byte[] bytes) => [.. bytes.Chunk(2).Select(pair => BinaryPrimitives.ReadUInt16BigEndian(pair))];

    private static Range? Find(byte[] bytes, byte[] start, int length) =>
        bytes.AsSpan().IndexOf(start) is >= 0 and var at && at + length <= bytes.Length ? at..(at + length) : null;
}
