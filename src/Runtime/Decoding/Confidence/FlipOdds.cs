using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// Sums the odds of the paths that leave a result at one position. Costs are integers, at some steps for a bit. For
/// local odds they are margins, and no check counts.
/// </summary>
internal unsafe struct FlipOdds<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>A bit for each position that carries the payload, between spare words of zeros.</summary>
    private readonly ulong* payload;

    /// <summary>For each word of positions, the frozen and CRC bits from its start on.</summary>
    private readonly long* checks;
    private readonly LocalOdds* local;
    private readonly int cost;
    private readonly float steps;
    private readonly float bitsPerStep;

    /// <summary>It takes <see cref="RoomWords"/> of room, the result's cost, and local odds or null.</summary>
    [MethodImpl(Jit.Hot)]
    public FlipOdds(ulong* room, int cost, float steps, LocalOdds* local)
    {
        TProgram program = default;
        payload = room + 1;
        checks = (long*)room + Words + 2;
        (this.cost, this.steps, bitsPerStep) = (local == null ? cost : 0, steps, 1 / steps);
        this.local = local;
        payload[-1] = payload[Words - 1] = payload[Words] = 0;
        program.FrozenBits.CopyTo(new(payload, Words * sizeof(ulong)));
        long left = program.N - program.K;
        for (int word = 0; word < Words; word++)
        {
            checks[word] = left;
            left -= BitCount.Of(payload[word]);
            payload[word] = ~payload[word];
        }

        payload[Words - 1] &= ulong.MaxValue >> -program.N;
    }

    public static int RoomWords
    {
        [MethodImpl(Jit.Inline)]
        get => 2 * Words + 2;
    }

    public double Odds { get; private set; }

    public readonly bool IsLocal => local != null;

    private static int Words
    {
        [MethodImpl(Jit.Inline)]
        get => (default(TProgram).N + 63) / 64;
    }

    /// <summary>Before this wire, so many checks lie ahead that not even a path without cost would count.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int FirstWire()
    {
        const int Stride = 16;
        int position = default(TProgram).N - 1 & -Stride;
        while (position > 0 && LimitWith(ChecksFrom(position)) > 0)
        {
            position -= Stride;
        }

        return default(TProgram).Punctured + position;
    }

    /// <summary>No path that leaves at this wire or earlier counts, unless it costs less than this.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int LimitUpTo(int wire)
    {
        int position = Math.Min(Math.Max(wire - default(TProgram).Punctured, 0), default(TProgram).N - 1);
        return Math.Max(0, LimitWith(ChecksFrom(position)));
    }

    /// <summary>
    /// Takes a bit for each of up to 64 wires whose flip may count, and the costs of the flips at even and odd offsets
    /// from the first. Any wires will do, since it adds only those that carry the payload.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int firstWire, ulong cheap, ushort* evenCosts, ushort* oddCosts)
    {
        int first = firstWire - default(TProgram).Punctured;
        if (first < -64 || first >= default(TProgram).N)
        {
            return;
        }

        ulong carrying = payload[first >> 6] >> first | payload[(first >> 6) + 1] << 1 << ~first;
        double odds = Odds;
        for (ulong left = cheap & carrying; left != 0; left &= left - 1)
        {
            int offset = BitCount.TrailingZeros(left);

            // Arithmetic chooses the even or the odd costs, since a branch here could not be predicted.
            int flipCost = evenCosts[(offset & 1) * (oddCosts - evenCosts) + (offset >> 1)];
            float exponent = (cost - flipCost) * bitsPerStep - ChecksFrom(first + offset);

            // The caller's limit depends on the width of its vectors, and the sum must not.
            double ofFlip = exponent > -SCOdds<TProgram>.NegligibleBits ? PowerOfTwo.Of(exponent) : 0;
            odds += ofFlip;
            if (IsLocal)
            {
                local->Add(ofFlip, isTie: flipCost == 0);
            }
        }

        Odds = odds;
    }

    [MethodImpl(Jit.Inline)]
    private readonly int ChecksFrom(int position) =>
        IsLocal ? 0 : (int)checks[position >> 6] - BitCount.Of(~payload[position >> 6] & (1UL << position) - 1);

    [MethodImpl(Jit.Inline)]
    private readonly int LimitWith(int ahead) => cost + 1 + (int)((SCOdds<TProgram>.NegligibleBits - ahead) * steps);
}
