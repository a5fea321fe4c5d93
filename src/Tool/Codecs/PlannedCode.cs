extern alias generator;

using Planned = generator::MeraGen;

namespace MeraGen.Tool.Codecs;

/// <summary>Copies a definition into the generator's own types, which its planner takes.</summary>
internal static class PlannedCode
{
    public static Planned.CodeDefinition Of(CodeDefinition code) => Of(code, code.Metric, code.ListSize);

    public static Planned.CodeDefinition Of(CodeDefinition code, DecodingMetric metric, int listSize)
    {
        Planned.CodeOptions options = new()
        {
            N = code.N,
            Frozen = code.Frozen,
            Family = (Planned.CodeFamily)code.Family,
            Boundary = (Planned.BoundaryMode)code.Boundary,
            Metric = (Planned.DecodingMetric)metric,
            Crc = (Planned.CrcKind)code.Crc,
            ListSize = listSize,
            Systematic = code.Systematic,
        };
        return new(options, (code.Punctured, code.Frozen));
    }
}
