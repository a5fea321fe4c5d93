using System.Runtime.InteropServices;
using MeraGen;

namespace Embedded;

[MeraCode(N = 1024, K = 496, Crc = CrcKind.Crc16)]
internal static partial class Downlink;

/// <summary>A frame counter and 29 sensor readings, which fill a message.</summary>
internal static class Telemetry
{
    public static void Sample(int frame, Span<byte> message)
    {
        MemoryMarshal.Write(message, frame);
        Span<short> readings = MemoryMarshal.Cast<byte, short>(message[sizeof(int)..]);
        for (int sensor = 0; sensor < readings.Length; sensor++)
        {
            readings[sensor] = (short)(1000 * Math.Sin(0.01 * frame + sensor));
        }
    }
}
