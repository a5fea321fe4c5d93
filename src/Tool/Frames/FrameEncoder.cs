using System.Runtime.InteropServices;

namespace MeraGen.Tool.Frames;

/// <summary>Turns rows of K bits into rows of N.</summary>
internal sealed class FrameEncoder(ICodec codec, RowShape shape, bool takesBytes, int batchRows) : IFrameWorker
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] bits = new byte[batchRows * codec.Definition.N];
    private readonly byte[] messages = new byte[batchRows * codec.Definition.MessageBytes];
    private readonly byte[] codewords = new byte[batchRows * codec.Definition.CodewordBytes];
    private int count;

    public void Take(ReadOnlySpan<byte> values, int rows, long before)
    {
        count = rows;
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(values);
        for (int i = 0; !takesBytes && i < rows * code.K; i++)
        {
            bits[i] = floats[i] switch
            {
                0 => 0,
                1 => 1,
                _ => byte.MaxValue,
            };
        }

        ReadOnlySpan<byte> given = (takesBytes ? values : bits)[..(rows * code.K)];
        if (given.IndexOfAnyExceptInRange((byte)0, (byte)1) is >= 0 and int wrong)
        {
            float value = takesBytes ? (sbyte)values[wrong] : floats[wrong];
            throw shape.WrongAt(
                before + wrong / code.K + 1,
                wrong % code.K + 1,
                $"the bit is {value}, but must be 0 or 1"
            );
        }

        BitBytes.Pack(given, code.K, messages);
        codec.EncodeBatch(messages.AsSpan(0, rows * code.MessageBytes), codewords);
        BitBytes.Unpack(codewords, code.N, bits.AsSpan(0, rows * code.N));
    }

    public ReadOnlyMemory<byte> Result(OutputKind kind) => bits.AsMemory(0, count * code.N);
}
