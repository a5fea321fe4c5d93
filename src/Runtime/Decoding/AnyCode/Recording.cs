using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Stages;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// The steps of a walk, written down once. Playing them takes half the time of walking again. Each is a word with its
/// kind, depth, shape and number of arguments, a byte each, and then the arguments.
/// </summary>
internal sealed unsafe class Recording
{
    [ThreadStatic]
    private static List<int>? written;

    private readonly int[] words;

    private Recording(int[] words) => this.words = words;

    private enum Kind : byte
    {
        Update,
        ChildSums,
        DecideInput,
        DecideWindow,
        DecideNode,
        Trace,
        ParentInputs,
        Score,
        Fork,
        Follow,
        Rebase,
        Settle,
    }

    public static Recording OfSC(RuntimeCode code) => Of<OnePath<NoGuesses>>(code);

    public static Recording OfFullList(RuntimeCode code) => Of<PathWriter<Full>>(code);

    public static Recording OfPrunedList(RuntimeCode code) => Of<PathWriter<Pruned>>(code);

    [MethodImpl(Jit.Loop)]
    public void Play<TPaths, TLanes>(long workspace)
        where TPaths : struct, IPathList
        where TLanes : struct, ILevelLanes
    {
        TLanes lanes = default;
        TPaths paths = default;
        fixed (int* first = words)
        {
            for (int* step = first, end = first + words.Length; step < end; step += 1 + (*step >> 24))
            {
                int depth = (byte)(*step >> 8);
                int shape = (byte)(*step >> 16);
                int* slots = step + 1;
                switch ((Kind)(*step))
                {
                    case Kind.Update when LevelStack<TPaths, TLanes>.HasList:
                        lanes.Run<UpdatePaths>(workspace, depth, shape, slots);
                        break;
                    case Kind.Update:
                        lanes.Run<Update>(workspace, depth, shape, slots);
                        break;
                    case Kind.ChildSums:
                        lanes.Run<ChildSums>(workspace, depth, shape, slots);
                        break;
                    case Kind.DecideInput:
                        lanes.RunAtRoot<DecideInput>(workspace, shape, slots);
                        break;
                    case Kind.DecideWindow:
                        lanes.RunAtRoot<DecideWindow>(workspace, shape, slots);
                        break;
                    case Kind.DecideNode:
                        lanes.Run<DecideNode>(workspace, depth, shape, slots);
                        break;
                    case Kind.Trace:
                        lanes.Run<Trace>(workspace, depth, shape, slots);
                        break;
                    case Kind.ParentInputs:
                        lanes.Run<ParentInputs>(workspace, depth, shape, slots);
                        break;
                    case Kind.Score when LevelStack<TPaths, TLanes>.HasList:
                        lanes.RunAtRoot<Score>(workspace, shape, slots);
                        break;
                    case Kind.Fork:
                        paths.Fork(workspace, slots[0], slots[1], slots[2]);
                        break;
                    case Kind.Follow:
                        paths.Follow(workspace, slots[0], slots[1], slots[2], slots[3]);
                        break;
                    case Kind.Rebase:
                        paths.Rebase(workspace, slots[0], slots[1], slots[2]);
                        break;
                    default:
                        paths.Settle(workspace, slots[0]);
                        break;
                }
            }
        }
    }

    private static Recording Of<TPaths>(RuntimeCode code)
        where TPaths : struct, IPathList
    {
        written = [];
        Walk<TPaths, StepWriter>.Run(workspace: 0, code);
        Recording recording = new([.. written]);
        written = null;
        return recording;
    }

    private static void Write(Kind kind, ReadOnlySpan<int> arguments, int depth = 0, int shape = 0)
    {
        written!.Add((int)kind | depth << 8 | shape << 16 | arguments.Length << 24);
        foreach (int argument in arguments)
        {
            written.Add(argument);
        }
    }

    private readonly struct StepWriter : ILevelLanes
    {
        public void Run<TStep>(long workspace, int depth, int shape, int* slots)
            where TStep : struct, IStep
        {
            int ofTables = KernelShapes.ArgumentsOf(shape);
            (Kind kind, int arguments) = default(TStep) switch
            {
                ChildSums => (Kind.ChildSums, ChildSums.Arguments),
                ParentInputs => (Kind.ParentInputs, ParentInputs.Arguments),
                DecideInput => (Kind.DecideInput, ofTables),
                DecideWindow => (Kind.DecideWindow, ofTables),
                DecideNode => (Kind.DecideNode, ofTables),
                Trace => (Kind.Trace, ofTables),
                Score => (Kind.Score, ofTables),
                _ => (Kind.Update, ofTables),
            };
            Write(kind, new(slots, arguments), depth, shape);
        }

        public void RunAtRoot<TStep>(long workspace, int shape, int* slots)
            where TStep : struct, IStep => Run<TStep>(workspace, 0, shape, slots);
    }

    private readonly struct PathWriter<TForking> : IPathList
        where TForking : struct, IForking
    {
        public bool IsPruned => default(TForking).IsPruned;

        public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits) =>
            Write(Kind.Fork, [costsOfZero, costsOfOne, bits]);

        public void Settle(long workspace, int costs) => Write(Kind.Settle, [costs]);

        public void Follow(long workspace, int buffer, int count, int entries, int forksAgo) =>
            Write(Kind.Follow, [buffer, count, entries, forksAgo]);

        public void Rebase(long workspace, int table, int count, int entries) =>
            Write(Kind.Rebase, [table, count, entries]);
    }
}
