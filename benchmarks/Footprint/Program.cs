// The app that measure.sh builds, with and without a declaration of Link.
using System;
using System.Diagnostics;
using System.Runtime.CompilerServices;

const int Painted = 96 * 1024;
const byte Paint = 0xA5;

#if HAS_CODE
byte[] message = new byte[Link.MessageBytes],
    codeword = new byte[Link.CodewordBytes],
    workspace = new byte[Link.WorkspaceBytes];
float[] llrs = new float[Link.N];

// Noise, so that a list goes through all its stages.
var random = new Random(1);
for (int i = 0; i < llrs.Length; i++)
{
    llrs[i] = random.NextSingle() - 0.5f;
}

Action work = () =>
{
    Link.Encode(message, codeword);
#if HAS_CRC
    Link.TryDecode(llrs, message, workspace);
#else
    Link.Decode(llrs, message, workspace);
#endif
};
string sizes = $"{Link.WorkspaceBytes / 1000.0:0} | {Link.BatchWorkspaceBytes / 1000.0:0}";
#else
Action work = () => { };
string sizes = "";
#endif

long start = Stopwatch.GetTimestamp();
work();
double firstCall = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
Console.WriteLine($"{sizes} | {StackUsedBy(work) / 1000.0:0.0} | {firstCall:0}");

// Paints the stack below this frame, and looks how far down the work has changed it.
[MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
static unsafe int StackUsedBy(Action work)
{
    byte* bottom = PaintStack();
    work();
    int untouched = 0;
    while (untouched < Painted && bottom[untouched] == Paint)
    {
        untouched++;
    }

    return Painted - untouched;
}

[MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
static unsafe byte* PaintStack()
{
    byte* bottom = stackalloc byte[Painted];
    new Span<byte>(bottom, Painted).Fill(Paint);
    return bottom;
}
