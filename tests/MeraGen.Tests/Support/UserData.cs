using System.Text;
using MeraGen.Packets;

namespace MeraGen.Tests;

/// <summary>Messages with the structure that users' data has, and that random bytes lack.</summary>
internal static class UserData
{
    /// <summary>Like an Ethernet frame: a common header, a body, and the CRC-32 of both.</summary>
    public static byte[] Record(int length, int seed)
    {
        byte[] content = Radio.Text(length - sizeof(uint), seed);
        content.AsSpan(0, content.Length / 2).Fill(0xEE);
        return [.. content, .. BitConverter.GetBytes(~Crc32.Of(content))];
    }

    public static byte[] Records(int count, int length, int seed) =>
        [.. Enumerable.Range(0, count).SelectMany(index => Record(length, 1000 * seed + index))];

    public static byte[] Lines(int count, int seed) =>
        Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Range(0, count).Select(i => $"sensor {i}: {seed * i % 97}\n"))
        );

    public static byte[] Any(Random random) =>
        random.Next(6) switch
        {
            0 => new byte[random.Next(4) * random.Next(200)],
            1 => Lines(random.Next(40), random.Next(3)),
            2 => Record(random.Next(2) == 0 ? 24 : 300, random.Next()),
            3 => Records(8, 50, random.Next(1000)),
            4 => random.Next(2) == 0 ? [.. "STEP"u8] : [.. "STOP"u8],
            _ => Radio.Text(random.Next(1500), random.Next()),
        };
}
