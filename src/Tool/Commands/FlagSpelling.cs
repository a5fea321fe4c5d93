using System.CommandLine;

namespace MeraGen.Tool.Commands;

/// <summary>Finds flags that the parser would take for a file or a value.</summary>
internal static class FlagSpelling
{
    private const int MostTypos = 2;

    /// <summary>What is wrong with the first such flag, or null.</summary>
    public static string? Check(Command command, IEnumerable<string> args)
    {
        IEnumerable<Option> inherited = command.Parents.OfType<Command>().SelectMany(parent => parent.Options);
        Option[] options = [.. command.Options, .. inherited];
        Dictionary<string, Option> known = options
            .SelectMany(option => option.Aliases.Append(option.Name).Select(name => (name, option)))
            .ToDictionary();
        string? waiting = null;
        foreach (string arg in args.TakeWhile(arg => arg != "--"))
        {
            string name = arg.Split('=', ':')[0];
            bool isLong =
                name is ['-', '-', var letter, ..]
                && char.IsLetter(letter)
                && !name.Contains(' ', StringComparison.Ordinal);
            if (waiting is not null)
            {
                if (isLong || known.ContainsKey(name))
                {
                    return $"{waiting} needs a value, but {name} follows it.";
                }

                waiting = null;
            }
            else if (known.TryGetValue(name, out Option? option))
            {
                waiting = name == arg && option.Arity.MinimumNumberOfValues > 0 ? name : null;
            }
            else if ((isLong || IsUnknownShort(name)) && !File.Exists(arg))
            {
                string? meant = known
                    .Keys.Where(flag => flag.Length > 3 && Typos(flag, name) <= MostTypos)
                    .MinBy(flag => Typos(flag, name));
                return $"'{name}' is not a flag of {command.Name}" + (meant is null ? "." : $"; did you mean {meant}?");
            }
        }

        return null;

        // A short flag may have its value attached.
        bool IsUnknownShort(string name) =>
            name is ['-', var letter, ..] && char.IsLetter(letter) && !known.ContainsKey(name[..2]);
    }

    /// <summary>Levenshtein's distance.</summary>
    private static int Typos(string flag, string typed)
    {
        int[] costs = [.. Enumerable.Range(0, flag.Length + 1)];
        foreach (char letter in typed)
        {
            int diagonal = costs[0]++;
            for (int i = 1; i < costs.Length; i++)
            {
                int replaced = diagonal + (flag[i - 1] == letter ? 0 : 1);
                (diagonal, costs[i]) = (costs[i], Math.Min(replaced, 1 + Math.Min(costs[i], costs[i - 1])));
            }
        }

        return costs[^1];
    }
}
