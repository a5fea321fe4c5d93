using System.Text.RegularExpressions;

namespace MeraGen.Tool.Export;

/// <summary>The name of an export, which starts its identifiers and is the name of its files.</summary>
internal static partial class CName
{
    /// <summary>Macros then differ within the 63 characters by which C99 tells them apart.</summary>
    public const int MaxLength = 47;

    private const string Keywords =
        "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class "
        + "co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype "
        + "default delete do double dynamic_cast else enum explicit export extern false float for friend goto if "
        + "inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected "
        + "public register reinterpret_cast requires restrict return short signed sizeof static static_assert "
        + "static_cast struct switch template this thread_local throw true try typedef typeid typename typeof "
        + "typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq";

    /// <summary>On the include path, an export would hide these. Some file systems ignore case.</summary>
    private const string StandardHeaders =
        "assert complex ctype errno features fenv float inttypes iso646 limits locale math setjmp signal stdalign "
        + "stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads "
        + "time uchar wchar wctype";

    /// <summary>Returns the name, or says why C cannot take it.</summary>
    public static string Checked(string name)
    {
        string? problem = name switch
        {
            { Length: > MaxLength } => $"longer than {MaxLength} characters",
            _ when !Identifier().IsMatch(name) =>
                "no C identifier; use ASCII letters, digits and underscores, and start with a letter",
            _ when name.StartsWith('_') || $"{name}_".Contains("__", StringComparison.Ordinal) =>
                "reserved, since it would make identifiers that start with an underscore or hold two in a row",
            _ when Keywords.Split(' ').Contains(name) => "reserved, as a keyword of C or C++",
            _ when StandardHeaders.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase) =>
                $"reserved, since {name}.h is a header of the C library",
            _ when WindowsDevice().IsMatch(name) => "reserved, since Windows takes it for a device and not a file",
            _ => null,
        };
        string shown = name.Length > 2 * MaxLength ? name[..MaxLength] + "..." : name;
        return problem is null ? name : throw new UserError($"--name '{shown}' is {problem}.", isUsage: true);
    }

    public static string InSnakeCase(string pascalCase) => WordStart().Replace(pascalCase, "_").ToLowerInvariant();

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com[1-9]|lpt[1-9])\z", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();
}
