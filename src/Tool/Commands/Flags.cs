using System.CommandLine;

namespace MeraGen.Tool.Commands;

/// <summary>Options whose wrong values get a message that says what is allowed.</summary>
internal static class Flags
{
    public static Option<bool> Force() => Switch("--force", "Replace output that already exists.");

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<long?> Seed() =>
        Count("--seed", "The seed of the messages and the noise. Default 1.", 0, Numbers.MostFrames);

    public static Option<long?> Threads() => Count("--threads", "Threads to use. Default: one for each core.", 1, 1024);

    public static Option<string?> Output(string description, bool required = false) =>
        new("--output", "-o") { Description = description, Required = required };

    public static Option<long?> Count(string name, string description, long least, long most) =>
        Parsed<long>(name, description, $"a whole number from {least} to {most}", text =>
            Numbers.Real(text) is { } value && value == Math.Floor(value) && value >= least && value <= most
                ? (long)value
                : null
        );

    public static Option<double?> Real(string name, string description) =>
        Parsed(name, description, "a number such as 0.25", Numbers.Real);

    public static Option<double?> Share(string name, string description) =>
        Parsed<double>(name, description, "a number above 0 and below 1", text =>
            Numbers.Real(text) is (> 0 and < 1) and var value ? value : null
        );

    /// <summary>A value between 0 and 1 is more likely a fraction than meant.</summary>
    public static Option<double?> Percent(string name, string description) =>
        Parsed<double>(name, description, "a percentage from 1 to 100, or 0", text =>
            Numbers.Real(text.TrimEnd('%')) is (0 or (>= 1 and <= 100)) and var value ? value : null
        );

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Option<T?> option = Parsed(name, description, "one of " + Names.All<T>(), Names.Parse<T>);
        option.HelpName = Names.All<T>().Replace(", ", "|", StringComparison.Ordinal);
        return option;
    }

    public static Option<CodeRate?> Rate(string name, string what)
    {
        string all = string.Join(", ", Names.Rates);
        Option<CodeRate?> option = Parsed<CodeRate>(name, $"{what}: {all}. Default 1/2.", "one of " + all, text =>
            Array.IndexOf(Names.Rates, text) is var index and >= 0 ? (CodeRate)index : null
        );
        option.HelpName = string.Join('|', Names.Rates);
        return option;
    }

    public static Option<T?> Parsed<T>(string name, string description, string allowed, Func<string, T?> parse)
        where T : struct =>
        new(name)
        {
            Description = description,
            CustomParser = result =>
            {
                T? value = parse(result.Tokens[0].Value);
                if (value is null)
                {
                    result.AddError($"{name} is '{result.Tokens[0].Value}', but must be {allowed}.");
                }

                return value;
            },
        };
}
