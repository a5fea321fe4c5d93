using System.CommandLine;
using MeraGen.Tool.Frames;

namespace MeraGen.Tool.Commands;

internal sealed class EncodeFramesCommand(Terminal terminal)
    : FramesCommand("encode", "Turn each row of K bits into a row of N bits.", terminal)
{
    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        CodeOptions options = ReadCode(parsed, cancellation);
        RowShape shape = ShapeOf(parsed, CodeRules.MessageBits(options), areBits: true);
        FrameOutput output = new("--output", OutputPath(parsed), OutputKind.Bits, options.N);
        ThrowIfStopped(Convert(parsed, options, shape, [output], Prepare, cancellation), cancellation);

        Func<IFrameWorker> Prepare(bool takesBytes, int batchRows)
        {
            ICodec codec = Cache.Get(options, cancellation);
            return () => new FrameEncoder(codec, shape, takesBytes, batchRows);
        }
    }
}
