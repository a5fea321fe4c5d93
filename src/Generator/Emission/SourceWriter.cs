using System.Text;

namespace MeraGen.Generator.Emission;

/// <summary>Indented C#, with the same line ends and number format on every machine.</summary>
internal sealed class SourceWriter
{
    public const string Generated = "global::System.CodeDom.Compiler.GeneratedCode(\"MeraGen\", \"\")";
    public const string Uncovered = "global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage";
    public const string Services = "global::MeraGen.CompilerServices";

    private readonly StringBuilder text = new();
    private int indent;
    private bool atBlockStart = true;

    public static string Hex(ulong value) => FormattableString.Invariant($"0x{value:X16}UL");

    /// <summary>Numbers in generated code are never negative, so every culture prints them alike.</summary>
    public void Line(string line)
    {
        text.Append(' ', 4 * indent).Append(line).Append('\n');
        atBlockStart = false;
    }

    /// <summary>A blank line, unless a block has just begun.</summary>
    public void Gap()
    {
        if (!atBlockStart)
        {
            text.Append('\n');
            atBlockStart = true;
        }
    }

    public void Comment(string comment)
    {
        Gap();
        Line("// " + comment);
    }

    /// <summary>
    /// Marks a method to be compiled with the options that the program's constant of this name holds.
    /// </summary>
    public void Compiled(string options) => Line($"[global::System.Runtime.CompilerServices.MethodImpl({options})]");

    public Block Open(string header, string close = "}")
    {
        Line(header);
        Line("{");
        indent++;
        atBlockStart = true;
        return new(this, close);
    }

    public override string ToString() => text.ToString();

    public readonly struct Block(SourceWriter writer, string close) : IDisposable
    {
        public void Dispose()
        {
            writer.indent--;
            writer.Line(close);
        }
    }
}
