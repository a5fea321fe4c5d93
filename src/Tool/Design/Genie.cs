using MeraGen.CompilerServices;
using MeraGen.Decoding;
using MeraGen.Decoding.Llrs;
using MeraGen.Lanes;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Design;

/// <summary>
/// Measures how often max-log decides each position wrongly when a genie corrects the earlier ones. It runs the
/// generated list decoder of the code with nothing frozen, with a frame in each lane, and sends only zeros, since the
/// channels are symmetric.
/// </summary>
internal abstract class Genie
{
    protected const int Lanes = 32;

    private const int GroupsPerChunk = 16;

    protected abstract CodeDefinition Code { get; }

    protected abstract int WorkspaceBytes { get; }

    public static Genie For(CodeFamily family, BoundaryMode boundary, int n, CancellationToken cancellation)
    {
        ICodec codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    Family = family,
                    Boundary = boundary,
                    N = n,
                    Frozen = [],
                    ListSize = Lanes,
                },
                cancellation
            ),
            cancellation
        );
        return (Genie)Activator.CreateInstance(typeof(Genie<>).MakeGenericType(codec.GetType().GenericTypeArguments))!;
    }

    /// <summary>
    /// The error rate of each position, over at least <paramref name="frames"/> frames. A tie is half an error.
    /// </summary>
    public double[] Measure(Channel channel, long frames, long seed, int threads, CancellationToken cancellation)
    {
        long chunks = (frames + Lanes * GroupsPerChunk - 1) / (Lanes * GroupsPerChunk);
        long[] halfErrors = new long[Code.N];
        byte[] NewWorkspace() => new byte[WorkspaceBytes];
        Parallel.For(
            0,
            chunks,
            new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            NewWorkspace,
            (chunk, _, workspace) =>
            {
                RandomLanes random = new(seed, chunk);
                Transmitter transmitter = new(channel, Code.N);
                int[] counts = new int[Code.N];
                for (int group = 0; group < GroupsPerChunk; group++)
                {
                    RunGroup(transmitter, ref random, workspace, counts);
                }

                lock (halfErrors)
                {
                    for (int position = 0; position < counts.Length; position++)
                    {
                        halfErrors[position] += counts[position];
                    }
                }

                return workspace;
            },
            _ => { }
        );
        return [.. halfErrors.Select(count => count / (2.0 * chunks * Lanes * GroupsPerChunk))];
    }

    protected abstract void RunGroup(
        Transmitter transmitter,
        ref RandomLanes random,
        byte[] workspace,
        int[] halfErrors
    );
}

internal sealed unsafe class Genie<TProgram> : Genie
    where TProgram : struct, ICodeProgram
{
    protected override CodeDefinition Code => Engine.Definition<TProgram>();

    protected override int WorkspaceBytes => Pinning<TProgram>.Layout.FrameBytes;

    protected override void RunGroup(
        Transmitter transmitter,
        ref RandomLanes random,
        byte[] workspace,
        int[] halfErrors
    )
    {
        fixed (byte* memory = workspace)
        fixed (int* counts = halfErrors)
        {
            long slots = WorkspaceLayout.FirstSlot((long)memory);
            long waiting = slots + (long)Code.Size * sizeof(B128);
            for (int lane = 0; lane < Lanes; lane++)
            {
                fixed (float* llrs = transmitter.Send([], ref random))
                {
                    ChannelValues.Load<TProgram, Plain<float>, float>(llrs, (float*)waiting + lane * Code.Size);
                }
            }

            Transposer<float>.Transpose(waiting, Code.Size * sizeof(float), Lanes, Code.Size, slots, sizeof(B128));
            *Corrector.NextCount(slots) = counts;
            Widths<float, B128>.RunLevels<MaxLogJob<TProgram, Corrector>>(slots);
        }
    }

    /// <summary>
    /// Counts the wrong decisions, and takes 0 regardless. No lane ever moves, and the last position is not frozen.
    /// </summary>
    private readonly struct Corrector : IPathList
    {
        public bool IsPruned => false;

        public static int** NextCount(long workspace) => (int**)workspace - 1;

        public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
        {
            float* zero = (float*)workspace + costsOfZero * Lanes;
            float* one = (float*)workspace + costsOfOne * Lanes;
            int halfErrors = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                halfErrors += (one[lane] < zero[lane] ? 1 : 0) + (one[lane] <= zero[lane] ? 1 : 0);
            }

            *(*NextCount(workspace))++ += halfErrors;
            ((B128*)workspace)[bits] = default;
        }

        public void Settle(long workspace, int costs) { }

        public void Follow(long workspace, int buffer, int count, int entries, int forksAgo) { }

        public void Rebase(long workspace, int table, int count, int entries) { }
    }
}
