using MeraGen.CompilerServices;
using MeraGen.Decoding.Confidence;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;

namespace MeraGen.Decoding;

/// <summary>Runs the whole list over one frame, with no earlier stage, for its candidates or its a-posteriori LLRs.</summary>
internal static unsafe class SoftOutput<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>A confidence cannot tell lower odds from none, and none would make the LLRs infinite.</summary>
    private const double LeastDroppedOdds = 1e-16;

    private const double MostDroppedOdds = 1e300;

    private static int MessageBytes => Payload<TProgram>.MessageBytes;

    private static bool HoldsEveryCodeword =>
        default(TProgram).K + Crc.Of(default(TProgram).Crc).Bits <= Circuit.Layers(default(TProgram).ListSize);

    public static int DecodeCandidates(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> costs,
        Span<byte> workspace,
        bool pooled
    )
    {
        TProgram program = default;
        BufferChecks.RequireExactly(llrs.Length, program.N, nameof(llrs));
        BufferChecks.RequireAtLeast(messages.Length, program.ListSize * MessageBytes, nameof(messages));
        BufferChecks.RequireAtLeast(costs.Length, program.ListSize, nameof(costs));
        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.ConfidenceBytes, pooled);
        Span<byte> best = stackalloc byte[MessageBytes];
        Span<byte> codeword = stackalloc byte[Payload<TProgram>.CodewordBytes];
        int count;
        fixed (byte* found = messages)
        {
            count =
                program.ListSize > 1 ? RunList(llrs, best, found, borrowed.Bytes).Count
                : Pinning<TProgram>.DecodeOne<Plain<float>, float>(llrs, messages, borrowed.Bytes, out _) ? 1
                : 0;
        }

        for (int index = 0; index < count; index++)
        {
            Payload<TProgram>.Encode(messages.Slice(index * MessageBytes), codeword, 1);
            costs[index] = Posteriors.CostOf(codeword, llrs);
        }

        Sort(messages, costs.Slice(0, count), spare: best);
        return count;
    }

    /// <summary>Returns the confidence, and whether the message passed its CRC.</summary>
    public static (double Confidence, bool IsValid) DecodeSoft(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<float> posteriors,
        Span<byte> workspace,
        bool pooled
    )
    {
        TProgram program = default;
        BufferChecks.RequireExactly(llrs.Length, program.N, nameof(llrs));
        BufferChecks.RequireAtLeast(message.Length, MessageBytes, nameof(message));
        BufferChecks.RequireAtLeast(posteriors.Length, program.N, nameof(posteriors));
        posteriors = posteriors.Slice(0, program.N);
        if (llrs.Overlaps(posteriors))
        {
            throw new ArgumentException(
                "The posteriors overlap the LLRs, which are read to the end.",
                nameof(posteriors)
            );
        }

        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.ConfidenceBytes, pooled);
        (double confidence, bool isValid) = TakesList(llrs)
            ? ByList(llrs, message.Slice(0, MessageBytes), posteriors, borrowed.Bytes)
            : ByOnePath(llrs, message, posteriors, borrowed.Bytes);
        for (int i = 0; !isValid && i < llrs.Length; i++)
        {
            posteriors[i] = float.IsNaN(llrs[i]) ? 0 : llrs[i];
        }

        return (confidence, isValid);
    }

    /// <summary>As in any decoding, a list may not pass the CRC by chance on the constant frame of a dead receiver.</summary>
    private static bool TakesList(ReadOnlySpan<float> llrs)
    {
        fixed (float* values = llrs)
        {
            bool isDead =
                default(TProgram).Crc != CrcKind.None && FrameStatistics<Weighed>.IsConstant(values, llrs.Length);
            return default(TProgram).ListSize > 1 && (HoldsEveryCodeword || !isDead);
        }
    }

    private static (double, bool) ByOnePath(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<float> posteriors,
        Span<byte> workspace
    )
    {
        bool isValid = Pinning<TProgram>.DecodeOne<Weighed, float>(llrs, message, workspace, out double confidence);
        Span<byte> codeword = stackalloc byte[Payload<TProgram>.CodewordBytes];
        Payload<TProgram>.Encode(message, codeword, 1);
        new Posteriors(llrs, codeword, posteriors).Finish(Bounded(1 / confidence - 1));
        return (confidence, isValid);
    }

    private static (double, bool) ByList(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<float> posteriors,
        Span<byte> workspace
    )
    {
        Span<byte> best = stackalloc byte[Payload<TProgram>.CodewordBytes];
        Span<byte> rival = stackalloc byte[Payload<TProgram>.CodewordBytes];

        // The workspace ends with the list's history, which has a byte for each wire and path, and is spent by then.
        fixed (byte* found = workspace.Slice(workspace.Length - default(TProgram).ListSize * MessageBytes))
        {
            Candidates candidates = RunList(llrs, message, found, workspace);
            if (candidates.Count == 0)
            {
                return (0, false);
            }

            Payload<TProgram>.Encode(message, best, 1);
            Posteriors sums = new(llrs, best, posteriors);
            for (int index = 0; index < candidates.Count; index++)
            {
                ReadOnlySpan<byte> other = new(found + index * MessageBytes, MessageBytes);
                if (!other.SequenceEqual(message))
                {
                    Payload<TProgram>.Encode(other, rival, 1);
                    sums.AddRival(rival);
                }
            }

            double dropped = HoldsEveryCodeword ? 0 : Bounded(candidates.DroppedOdds);
            double ofList = 1 / (sums.Total + dropped);
            double confidence = HoldsEveryCodeword ? ofList : Settled(ofList, llrs, message, workspace);
            sums.Finish(confidence < ofList ? Bounded(Math.Max(dropped, 1 / confidence - sums.Total)) : dropped);
            return (confidence, true);
        }
    }

    private static double Bounded(double odds) => Math.Min(Math.Max(odds, LeastDroppedOdds), MostDroppedOdds);

    private static Candidates RunList(ReadOnlySpan<float> llrs, Span<byte> best, byte* found, Span<byte> workspace)
    {
        Candidates candidates = new(found);
        fixed (float* input = llrs)
        fixed (byte* output = best)
        fixed (byte* memory = workspace)
        {
            Batch<TProgram, Weighed> batch = new(input, output, memory, workspace.Length) { Candidates = &candidates };
            Decoders<TProgram, Weighed>.ListAlone(batch, 0, new(0, default(TProgram).ListSize, IsPruned: false));
        }

        return candidates;
    }

    /// <summary>A weak frame, a fade or a tie can lower the list's confidence.</summary>
    private static double Settled(double confidence, ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace)
    {
        fixed (float* input = llrs)
        fixed (byte* output = message)
        fixed (byte* memory = workspace)
        {
            Batch<TProgram, Weighed> batch = new(input, output, memory, workspace.Length) { Confidences = &confidence };
            FrameConfidence<TProgram, Weighed>.Settle(batch, 0, isValid: true);
        }

        return confidence;
    }

    /// <summary>By selection, which moves each message once and allocates nothing.</summary>
    private static void Sort(Span<byte> messages, Span<double> costs, Span<byte> spare)
    {
        for (int place = 0; place < costs.Length; place++)
        {
            int cheapest = place;
            for (int other = place + 1; other < costs.Length; other++)
            {
                cheapest = costs[other] < costs[cheapest] ? other : cheapest;
            }

            Span<byte> here = messages.Slice(place * spare.Length, spare.Length);
            Span<byte> there = messages.Slice(cheapest * spare.Length, spare.Length);
            here.CopyTo(spare);
            there.CopyTo(here);
            spare.CopyTo(there);
            (costs[place], costs[cheapest]) = (costs[cheapest], costs[place]);
        }
    }
}
