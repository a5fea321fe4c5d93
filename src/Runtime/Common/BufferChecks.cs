using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace MeraGen;

/// <summary>The checks that every codec makes before it writes anything, and its errors.</summary>
internal static class BufferChecks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireExactly(int length, long expected, string name)
    {
        if (length != expected)
        {
            throw Wrong(name, length, "exactly", expected);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireAtLeast(int length, long needed, string name)
    {
        if (length < needed)
        {
            throw Wrong(name, length, "at least", needed);
        }
    }

    /// <summary>The number of frames in a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RequireFrames(int length, int frameLength, string name) =>
        length % frameLength == 0 ? length / frameLength : throw Wrong(name, length, "a multiple of", frameLength);

    public static InvalidDataException FailedCheck(bool passesInverted) =>
        new(
            passesInverted
                ? "The frame failed its CRC, but passes with every sign inverted. A positive LLR must mean 0."
                : "The frame failed its CRC: it has more errors than the code can correct. "
                    + "TryDecode reports this without an exception."
        );

    public static InvalidDataException FailedCheckOfBits(bool passesInverted) =>
        new(
            passesInverted
                ? "The frame failed its CRC, but passes with every bit inverted."
                : "The frame failed its CRC: it has more errors than the code can correct. "
                    + "TryDecodeHardBits reports this without an exception."
        );

    public static InvalidDataException FailedChecks(int failed, int frames, bool passesInverted) =>
        new(
            Invariant($"{failed} of {frames} frames failed their CRC")
                + (
                    passesInverted
                        ? ", but the first of them passes with every sign inverted. A positive LLR must mean 0."
                        : ". TryDecodeBatch reports which."
                )
        );

    /// <summary>
    /// Whether a second try that passes says anything: noise passes it at most about once in a hundred.
    /// </summary>
    public static bool PassIsTelling(CrcKind crc, int listSize) => 1L << Crc.Of(crc).Bits >= 128 * listSize;

    private static ArgumentException Wrong(string name, int length, string relation, long expected) =>
        new(Invariant($"The length of {name} is {length}, but must be {relation} {expected}."), name);
}
