using MeraGen.Tool.Codecs;
using MeraGen.Tool.Design;
using MeraGen.Tool.Results;
using Microsoft.CodeAnalysis.CSharp;

namespace MeraGen.Tool.Commands;

/// <summary>Tells the user what <c>design</c> found: a bound on the FER, and a declaration to paste.</summary>
internal sealed class DesignReport(
    CodeOptions options,
    DesignMethod method,
    Proposal proposal,
    bool isDefaultRule,
    string? orderFile
)
{
    public void Write(TextWriter text, double? goal)
    {
        CodeDefinition code = ProposedCode();
        if (goal is not null)
        {
            text.WriteLine($"The largest K with a frame error rate of at most {goal} is {proposal.K}.");
        }

        text.WriteLine($"Frame error rate with one path, for {proposal.Channel}: {Bound()}.");
        if (code.ListSize > 1)
        {
            text.WriteLine(
                "The order is for SC, and is the same with any --list-size. A list gains more from a short CRC, "
                    + "such as --crc 6, than from a frozen set that is tuned for it."
            );
        }

        if (orderFile is not null)
        {
            text.WriteLine(
                $"Wrote the reliability order to {orderFile}. "
                    + "To use it as FrozenFile, add it to the project's AdditionalFiles."
            );
            text.WriteLine(AdviceForAff3ct(code));
        }

        text.WriteLine($"\n{Declaration(code)}\npublic partial class Link;");
    }

    private static string AdviceForAff3ct(CodeDefinition code)
    {
        if (code.Family == CodeFamily.Mera)
        {
            return "It suits only the MERA family, which AFF3CT does not have; "
                + "add --family polar for an order that does there.";
        }

        if (code.N != code.Size)
        {
            return $"AFF3CT cannot read it: for N = {code.N} it needs an order of {code.Size} positions, "
                + "which it shortens in its own way.";
        }

        return "It suits only the polar family. AFF3CT reads it with --enc-fb-gen-method FILE and --enc-fb-awgn-path.";
    }

    private CodeDefinition ProposedCode()
    {
        options.K = proposal.K;
        options.Construction = default;
        options.DesignProbability = null;
        options.Frozen = [.. proposal.Order.Skip(CodeRules.PayloadBits(options))];
        return new(options);
    }

    private string Bound()
    {
        string atMost = "at most " + ResultWriter.Rate(Math.Min(1, proposal.Bound));
        if (proposal.Frames is not { } frames)
        {
            return $"{atMost} (exact union bound)";
        }

        // With no error in n frames, the 95% limit is about 3/n.
        string bound = proposal.Bound == 0 ? "below about " + ResultWriter.Rate(3.0 / frames) : atMost;
        return $"{bound} (union bound, estimated from {frames} frames)";
    }

    /// <summary>The shortest declaration that gives the proposed frozen set.</summary>
    private string Declaration(CodeDefinition code)
    {
        string probability = $"DesignProbability = {proposal.Probability}";
        return method switch
        {
            DesignMethod.Erasure when isDefaultRule => DeclarationText.Write(code),
            DesignMethod.Erasure => DeclarationText.Write(code, probability),
            DesignMethod.DryRun => DeclarationText.Write(code, "Construction = ConstructionMethod.DryRun", probability),
            _ when orderFile is null => DeclarationText.WithFrozenSet(code),
            _ => DeclarationText.Write(code, "FrozenFile = " + Quoted(Path.GetFileName(orderFile))),
        };

        static string Quoted(string name) => SymbolDisplay.FormatLiteral(name, quote: true);
    }
}
