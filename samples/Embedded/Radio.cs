using System.Diagnostics;

namespace Embedded;

/// <summary>Both ends of a link that flips one bit in 25, with all their memory set aside up front.</summary>
internal sealed class Radio
{
    public const int Frames = 2000;

    private readonly byte[] workspace = new byte[Downlink.WorkspaceBytes];
    private readonly byte[] sent = new byte[Downlink.MessageBytes];
    private readonly byte[] received = new byte[Downlink.MessageBytes];
    private readonly byte[] codeword = new byte[Downlink.CodewordBytes];
    private readonly float[] llrs = new float[Downlink.N];
    private readonly Random noise = new(1);

    public int Delivered { get; private set; }

    public int Wrong { get; private set; }

    public long Allocated { get; private set; }

    public TimeSpan Decoding { get; private set; }

    public void Run()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int frame = 0; frame < Frames; frame++)
        {
            Telemetry.Sample(frame, sent);
            Downlink.Encode(sent, codeword);
            for (int bit = 0; bit < Downlink.N; bit++)
            {
                codeword[bit / 8] ^= (byte)(noise.Next(25) == 0 ? 1 << bit % 8 : 0);
            }

            MeraGen.Llr.FromHardBits(codeword, llrs);
            long start = Stopwatch.GetTimestamp();
            bool valid = Downlink.TryDecode(llrs, received, workspace);
            Decoding += Stopwatch.GetElapsedTime(start);
            Delivered += valid ? 1 : 0;
            Wrong += valid && !received.AsSpan().SequenceEqual(sent) ? 1 : 0;
        }

        Allocated = GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
