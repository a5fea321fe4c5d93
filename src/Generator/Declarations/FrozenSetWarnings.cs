using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace MeraGen.Generator.Declarations;

/// <summary>
/// Judges given frozen sets apart from their places in the source, so that an edit elsewhere repeats none of that work.
/// </summary>
internal static class FrozenSetWarnings
{
    public static IncrementalValuesProvider<Problem?> For(IncrementalValuesProvider<Declaration> declarations)
    {
        IncrementalValueProvider<ImmutableArray<Verdict>> verdicts = declarations
            .Select(static (declaration, _) => declaration.Request?.Arguments)
            .Where(static arguments => arguments?.Frozen is not null)
            .Select(
                static (arguments, cancellation) =>
                    new Verdict(arguments!, FrozenSetJudge.Judge(arguments!.ToOptions(), cancellation))
            )
            .Collect();
        return declarations
            .Combine(verdicts)
            .Select(static (pair, _) => Place(pair.Left, pair.Right))
            .Where(static problem => problem is not null);
    }

    private static Problem? Place(Declaration declaration, ImmutableArray<Verdict> verdicts)
    {
        Verdict? verdict = verdicts.FirstOrDefault(verdict => verdict.Arguments == declaration.Request?.Arguments);
        if (verdict?.Warning is not { } warning)
        {
            return null;
        }

        string property = verdict.Arguments.FrozenFile is null
            ? nameof(Arguments.Frozen)
            : nameof(Arguments.FrozenFile);
        return new(Diagnostics.PoorFrozenSet, declaration.PlaceOf(property), warning);
    }

    private sealed record Verdict(Arguments Arguments, string? Warning);
}
