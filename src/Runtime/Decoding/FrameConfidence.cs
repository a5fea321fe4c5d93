using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Confidence;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Stages;

namespace MeraGen.Decoding;

/// <summary>Gives a decoded frame the probability that its message is right. docs/decoding.md defines it.</summary>
internal static unsafe class FrameConfidence<TProgram, TInput>
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
{
    private const double Undoubted = 0.9999;

    /// <summary>
    /// A list weighs its results as it goes. Any other result is weighed here, in the free workspace.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Settle(in Batch<TProgram, TInput> batch, int frame, bool isValid)
    {
        double* confidence = batch.Confidences + frame;
        float* llrs = (float*)batch.LlrsOf(frame);
        if (!isValid)
        {
            *confidence = 0;
            return;
        }

        TProgram program = default;
        bool hasFade = batch.HasFade(frame);
        batch.AssertRoom(program.Size * WorkspaceLayout.WeighingBytes);
        TurnedChannel<TProgram> channel = new(llrs, batch.MessageOf(frame), batch.Workspace);
        if (double.IsNaN(*confidence))
        {
            *confidence = 1 / (1 + SCOdds<TProgram>.Against(channel));
        }

        bool mayBeWeak = Information.MayBeWeak(new(llrs, program.N), program.K);
        Information information = mayBeWeak ? new(new(llrs, program.N)) : default;
        bool isWeak = mayBeWeak && information.IsWeak(program.K);
        if (isWeak)
        {
            double odds = information.OddsOfRandomCode(program.K, channel.Cost / channel.Steps);
            *confidence = Math.Min(*confidence, 1 / (1 + odds));
        }

        if (hasFade || isWeak || FrameStatistics<TInput>.HasErasure(llrs, program.N))
        {
            // A fade leaves a few codewords in doubt, and a short CRC may hold for just those.
            int crcBits = hasFade && !ListStages.IsDecisive(program.Crc) ? 0 : Crc.Of(program.Crc).Bits;
            double discount = hasFade || isWeak ? PowerOfTwo.Of(-crcBits) : 0;
            *confidence = Math.Min(*confidence, Locally(batch, frame, channel, discount));
        }
    }

    /// <summary>
    /// The confidence by <see cref="LocalOdds"/>: those of SC, or else of the first stage that leaves no doubt.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static double Locally(
        in Batch<TProgram, TInput> batch,
        int frame,
        TurnedChannel<TProgram> channel,
        double discount
    )
    {
        TProgram program = default;
        LocalOdds odds = new(discount);
        double confidence = 1 / (1 + SCOdds<TProgram>.Against(channel, &odds));
        if (program.ListSize == 1)
        {
            return confidence;
        }

        int bytes = Payload<TProgram>.MessageBytes;
        byte* other = stackalloc byte[bytes];
        double ofStage = 0;
        Batch<TProgram, TInput> again = batch with
        {
            Llrs = batch.LlrsOf(frame),
            Messages = other,
            Confidences = &ofStage,
            LocalOdds = &odds,
        };
        for (Stage stage = new(0, 1, IsPruned: false); confidence < Undoubted && stage.Paths < program.ListSize; )
        {
            stage = stage.Next(program.ListSize);
            odds = new(discount);
            if (Decoders<TProgram, TInput>.ListAlone(again, 0, stage).Valid != 0)
            {
                bool agrees = new Span<byte>(other, bytes).SequenceEqual(new Span<byte>(batch.MessageOf(frame), bytes));
                confidence = agrees ? ofStage : Math.Min(0.5, 1 - ofStage);
            }
        }

        return confidence;
    }
}
