using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// SC leaves its bits part of the way through the circuit, and the other layers make them the codeword. Row j holds
/// byte j of every frame. Those layers have strides of whole bytes, so they only add runs of rows.
/// </summary>
internal readonly unsafe struct RestOfCircuit<TProgram, TRow>(long rows) : IVectorJob
    where TProgram : struct, ICodeProgram
    where TRow : unmanaged
{
    [MethodImpl(Jit.Loop)]
    public void Run<TL, TV>()
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TProgram program = default;
        TL lanes = default;
        Circuit circuit = new(program.Family, program.Boundary);
        long length = program.Size / 8 * sizeof(TRow);
        for (int layer = program.OutputLayers; 1 << layer < program.Size; layer++)
        {
            long run = (1L << layer) / 8 * sizeof(TRow);
            for (long start = rows; start < rows + run; start += lanes.Stride)
            {
                TV next = circuit.Wraps ? lanes.Load(start) : default;
                for (long lower = start + length - 2 * run; lower >= start; lower -= 2 * run)
                {
                    TV upper = circuit.IsMera ? lanes.Parity(lanes.Load(lower + run), next) : lanes.Load(lower + run);
                    next = lanes.Load(lower);
                    lanes.Store(lower, lanes.Parity(next, upper));
                    lanes.Store(lower + run, upper);
                }
            }
        }
    }
}
