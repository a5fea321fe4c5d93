namespace MeraGen.Generator.Planning.Encoding;

/// <summary>Drops the word steps that the frozen set makes dead.</summary>
internal static class WordPruner
{
    /// <summary>Drops steps that only add zeros.</summary>
    public static List<Stage> SkipZeros(List<Stage> stages)
    {
        HashSet<int> zeros = [];
        return [.. stages.Select(stage => stage with { Steps = [.. stage.Steps.Where(Matters)] })];

        bool Matters(WordStep step) =>
            step switch
            {
                ClearWord clear => zeros.Add(clear.Word),
                AddWord add => !zeros.Contains(add.Source) && Written(add.Word),
                Mix mix => (!zeros.Contains(mix.Word) || (mix.Next is { } next && !zeros.Contains(next)))
                    && Written(mix.Word),
                _ => true,
            };

        bool Written(int word)
        {
            zeros.Remove(word);
            return true;
        }
    }
}
