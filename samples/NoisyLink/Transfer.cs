using System.IO.Pipes;
using System.Runtime.InteropServices;
using MeraGen;

namespace NoisyLink;

internal sealed record Tally(long Bits, long WrongBits, long Frames, long LostFrames);

/// <summary>
/// A sender, a noisy channel and a receiver, joined by pipes so that a file of any length fits in memory.
/// </summary>
internal sealed class Transfer(ICheckedCodec code, double ebN0)
{
    private readonly MessageCodec codec = new(code, new() { Version = 2, Repair = 2 });
    private readonly GaussianChannel channel = new(ebN0, (double)code.Definition.K / code.Definition.N);
    private long frames;
    private long lostFrames;

    public Tally Tally => new(channel.Bits, channel.WrongBits, frames, lostFrames);

    /// <summary>Without a code, each message bit has the energy of both bits that would carry it.</summary>
    public static Tally Uncoded(long frames, int bitsPerFrame, double ebN0)
    {
        GaussianChannel channel = new(ebN0, rate: 1);
        float[] symbols = new float[bitsPerFrame];
        long lost = 0;
        for (long frame = 0; frame < frames; frame++)
        {
            long before = channel.WrongBits;
            symbols.AsSpan().Fill(1);
            channel.Disturb(symbols);
            lost += channel.WrongBits > before ? 1 : 0;
        }

        return new(channel.Bits, channel.WrongBits, frames, lost);
    }

    public MessageReport Send(FileInfo file, Stream target)
    {
        using FileStream source = file.OpenRead();
        MessageReport? report = null;
        Pipe(sent => codec.Encode(source, sent, SignalFormat.Float32), CrossAndDecode);
        frames += report!.Frames;
        lostFrames += report.DamagedFrames;
        return report;

        void CrossAndDecode(Stream sent) =>
            Pipe(noisy => AddNoise(sent, noisy), noisy => report = codec.Decode(noisy, SignalFormat.Int8, target));
    }

    private static void Pipe(Action<Stream> write, Action<Stream> read)
    {
        using AnonymousPipeServerStream entry = new(PipeDirection.Out);
        using AnonymousPipeClientStream exit = new(PipeDirection.In, entry.ClientSafePipeHandle);
        Task writing = Task.Run(() =>
        {
            using (entry)
            {
                write(entry);
            }
        });
        read(exit);
        writing.GetAwaiter().GetResult();
    }

    private void AddNoise(Stream sent, Stream received)
    {
        float[] symbols = new float[1 << 14];
        sbyte[] llrs = new sbyte[symbols.Length];
        Span<byte> bytes = MemoryMarshal.AsBytes(symbols.AsSpan());
        while (sent.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(float) is > 0 and var count)
        {
            channel.Receive(symbols.AsSpan(0, count), llrs.AsSpan(0, count));
            received.Write(MemoryMarshal.AsBytes(llrs.AsSpan(0, count)));
        }
    }
}
