using CsCheck;

namespace MeraGen.Tests;

internal static class Properties
{
    /// <summary>Checks the same samples on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Seeded<T>(this Gen<T> generator, int count, Action<T> check)
    {
        PCG random = new(1, 1);
        for (int sample = 0; sample < count; sample++)
        {
            check(generator.Generate(random, null, out _));
        }
    }

    /// <summary>A text with a few pieces put in, dropped or overwritten.</summary>
    public static Gen<string> Mutations(string text, params string[] pieces) =>
        Gen.Select(Gen.Double.Unit, Gen.Int[0, 3], Gen.OneOfConst([.. pieces, "", "\0", "\n", "\"", "\uD800"]))
            .Array[1, 4]
            .Select(edits => edits.Aggregate(text, (current, edit) =>
                {
                    int at = (int)(edit.Item1 * current.Length);
                    return current.Remove(at, Math.Min(edit.Item2, current.Length - at)).Insert(at, edit.Item3);
                }));
}
