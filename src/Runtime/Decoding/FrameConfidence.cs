using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Confidence;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;

namespace MeraGen.Decoding;

/// <summary>Gives a decoded frame the probability that its message is right. docs/codes.md defines it.</summary>
internal static unsafe class FrameConfidence<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>
    /// Information is summed as integers, in so many steps for a bit, so that every processor agrees.
    /// </summary>
    private const int Steps = 1 << 12;

    [MethodImpl(Jit.Hot)]
    public static double DecodeOne(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace)
    {
        double confidence = double.NaN;
        fixed (float* input = llrs)
        fixed (byte* output = message)
        fixed (byte* memory = workspace)
        {
            Batch<TProgram, TrueLlr> batch = new(
                (TrueLlr*)input,
                output,
                BorrowedWorkspace.FirstSlot(memory),
                confidences: &confidence
            );
            bool isValid =
                FrameDecoder<TProgram, TrueLlr>.IsClean(batch, 0) || FrameDecoder<TProgram, TrueLlr>.DecodeNoisy(batch);
            Settle(batch, 0, isValid);
        }

        return confidence;
    }

    /// <summary>
    /// A list weighs its results as it goes. Any other result is weighed here, in the free workspace.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Settle<TLlr>(Batch<TProgram, TLlr> batch, int frame, bool isValid)
        where TLlr : unmanaged
    {
        double* confidence = batch.ConfidenceOf(frame);
        float* llrs = (float*)batch.LlrsOf(frame);
        if (!isValid)
        {
            *confidence = 0;
            return;
        }

        if (double.IsNaN(*confidence))
        {
            double odds = SCOdds<TProgram>.Against(llrs, batch.MessageOf(frame), batch.Workspace);
            *confidence = 1 / (1 + odds);
        }

        *confidence = Math.Min(*confidence, Ceiling(llrs));
    }

    /// <summary>
    /// An LLR can tell at most one bit, and at most half its magnitude. No codeword is likelier than 2 to what all of
    /// them tell, less K. Max-log costs cannot see that when all LLRs are weak.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double Ceiling(float* llrs)
    {
        const int Stretch = 128;
        TProgram program = default;
        int missing = program.K * Steps;
        for (int start = 0; start < program.N && missing > 0; start += Stretch)
        {
            missing -= Information(new ReadOnlySpan<float>(llrs + start, Math.Min(Stretch, program.N - start)));
        }

        return missing > 0 ? PowerOfTwo.Of(-(float)missing / Steps) : 1;
    }

    [MethodImpl(Jit.Inline)]
    private static int Information(ReadOnlySpan<float> llrs)
    {
        ReadOnlySpan<Vector<float>> vectors = Vectors.Of(llrs);
        Vector<int> sums = default;
        foreach (Vector<float> vector in vectors)
        {
            sums += Information(vector);
        }

        int sum = Vector.Dot(sums, Vector<int>.One);
        foreach (float llr in llrs.Slice(vectors.Length * Vector<float>.Count))
        {
            sum += Information(new Vector<float>(llr))[0];
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Information(Vector<float> llrs)
    {
        Vector<float> steps = Vector.Abs(llrs) * (Steps * PowerOfTwo.BitsPerNat / 2);
        return PowerOfTwo.Round(Magnitudes.AtMost(steps, Steps));
    }
}
