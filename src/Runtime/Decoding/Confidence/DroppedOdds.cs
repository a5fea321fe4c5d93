using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// The likelihood of all the paths that a list has dropped, each about halved for every check that it had yet to meet.
/// A lane keeps the least such cost in bits, and the sum relative to that, since the costs span too wide a range for a
/// float.
/// </summary>
internal unsafe struct DroppedOdds
{
    private const int Lanes = WorkspaceLayout.MostPaths;

    /// <summary>The cost in bits of a path that contradicts a certain LLR.</summary>
    private const float Impossible = 1e37f;

    /// <summary>
    /// Under max-log, the best continuation of a path stands for all of them. The others are mostly at the weak
    /// positions that are frozen, so each of those counts for less than a bit. The value is measured.
    /// </summary>
    private const float BitsPerFrozenUnderMaxLog = 0.75f;

    private int crcBits;
    private fixed float least[Lanes];
    private fixed float sums[Lanes];

    /// <summary>Starts the sums, and has a list of floats or doubles add to them.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Attach<TCost>(DroppedOdds* odds, DroppedPaths* dropped, CrcKind crc)
        where TCost : unmanaged
    {
        new Span<float>(odds->least, Lanes).Fill(Impossible);
        new Span<float>(odds->sums, Lanes).Clear();
        odds->crcBits = Crc.Of(crc).Bits;
        dropped->Odds = odds;
        dropped->AddOdds = (delegate* <void*, void*, void*, int, int, void>)&Add<TCost>;
    }

    /// <summary>The odds of a frame's dropped paths against a result that costs so many nats.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly double Against(int first, int paths, double cost)
    {
        float bits = (float)Math.Min(cost * PowerOfTwo.BitsPerNat, Impossible);
        double odds = 0;
        for (int lane = first; lane < Math.Min(first + paths, Lanes); lane++)
        {
            odds += (double)sums[lane] * PowerOfTwo.Of(bits - least[lane]);
        }

        return odds;
    }

    /// <summary>A slot that is narrower than a vector is read past its end, into lanes that no frame has.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Add<TCost>(void* sums, void* kept, void* costs, int lanes, int checks)
        where TCost : unmanaged
    {
        DroppedOdds* odds = (DroppedOdds*)sums;
        float perFrozen = Costs<TCost>.AreFloats ? BitsPerFrozenUnderMaxLog : 1;
        Vector<float> ahead = new(odds->crcBits + perFrozen * (checks - odds->crcBits));
        for (int lane = 0; lane < lanes; lane += Vector<float>.Count)
        {
            Vector<float> bits = Load((TCost*)costs + lane) * PowerOfTwo.BitsPerNat + ahead;
            Vector<float> before = Unsafe.ReadUnaligned<Vector<float>>(odds->least + lane % Lanes);
            Vector<float> sum = Unsafe.ReadUnaligned<Vector<float>>(odds->sums + lane % Lanes);
            Vector<int> isLeast = Vector.LessThan(bits, before);
            Vector<float> ratio = PowerOfTwo.Of(-Magnitudes.AtMost(bits - before, PowerOfTwo.Widest));
            Unsafe.WriteUnaligned(odds->least + lane % Lanes, Vector.ConditionalSelect(isLeast, bits, before));
            Unsafe.WriteUnaligned(
                odds->sums + lane % Lanes,
                Vector.ConditionalSelect(isLeast, sum * ratio + Vector<float>.One, sum + ratio)
            );
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Load<TCost>(TCost* costs)
        where TCost : unmanaged =>
        Costs<TCost>.AreFloats
            ? Unsafe.ReadUnaligned<Vector<float>>(costs)
            : Vector.Narrow(
                Unsafe.ReadUnaligned<Vector<double>>(costs),
                Unsafe.ReadUnaligned<Vector<double>>(costs + Vector<double>.Count)
            );
}
