using MeraGen.Generator.Declarations;
using MeraGen.Generator.Planning;

namespace MeraGen.Generator.Emission;

/// <summary>
/// Prints a file. It is C# 7.3, names every outside type from <c>global::</c>, and needs no unsafe code.
/// </summary>
internal static class CodeEmitter
{
    public static string Emit(TargetType target, CodePlan plan, bool hasNullable, CancellationToken cancellation)
    {
        SourceWriter writer = new();
        FileHeader.Emit(writer, plan);
        writer.Line("#pragma warning disable");
        if (hasNullable)
        {
            writer.Line("#nullable enable");
        }

        writer.Gap();
        IEnumerable<string> headers = target.Namespace is null
            ? target.Headers
            : target.Headers.Prepend("namespace " + target.Namespace);
        Stack<SourceWriter.Block> blocks = new(headers.Select(header => writer.Open(header)));
        MemberEmitter.Emit(writer, plan, target);
        ProgramEmitter.Emit(writer, plan, cancellation);
        while (blocks.Count > 0)
        {
            blocks.Pop().Dispose();
        }

        return writer.ToString();
    }
}
