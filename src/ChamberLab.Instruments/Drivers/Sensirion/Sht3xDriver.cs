using System.Device.I2c;

namespace ChamberLab.Instruments.Drivers.Sensirion;

/// <summary>The SHT30, 31 and 35. They are driven directly, because their binding answers a bad checksum with the previous value.</summary>
internal sealed class Sht3xDriver(DriverSetup setup) : I2cDriver(setup, 0x44)
{
    protected override (double Temperature, double Humidity) Measure(I2cDevice chip)
    {
        // One measurement of high repeatability, which takes up to 15 ms.
        chip.Write([0x24, 0x00]);
        Thread.Sleep(20);
        var reply = new byte[6];
        chip.Read(reply);
        return ((175 * Share(reply[..3])) - 45, 100 * Share(reply[3..]));
    }

    // CRC-8 with polynomial 0x31, from 0xFF.
    private static double Share(byte[] word)
    {
        var crc = 0xFF;
        foreach (var next in word[..2])
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = ((crc << 1) ^ ((crc >> 7) * 0x31)) & 0xFF;
            }
        }

        return crc == word[2] ? ((word[0] << 8) | word[1]) / 65535.0 : throw BadChecksum();
    }
}
