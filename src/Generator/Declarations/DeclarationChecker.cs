using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace MeraGen.Generator.Declarations;

/// <summary>Reads a declaration's frozen file, if it names one, and holds its arguments to the rules.</summary>
internal static class DeclarationChecker
{
    private const string FileProperty = nameof(Arguments.FrozenFile);

    public static Declaration Check(
        Declaration declaration,
        ImmutableArray<AdditionalText> files,
        CancellationToken cancellation
    )
    {
        if (declaration.Request is not { Arguments: var arguments } request)
        {
            return declaration;
        }

        CodeOptions options = arguments.ToOptions();
        Fault? fault = CodeRules.CheckLength(options.N, CodeRules.MaxGeneratedLength);
        if (fault is null && arguments.FrozenFile is { } name)
        {
            fault = options.Frozen is null
                ? ReadFile(
                    options,
                    name,
                    Find(name, files, declaration.Attribute.SourceTree?.FilePath ?? ""),
                    cancellation
                )
                : new(
                    FaultKind.Conflict,
                    FileProperty,
                    "Frozen and FrozenFile both give the frozen positions; remove one."
                );
        }

        return (fault ?? CodeRules.Check(options, CodeRules.MaxGeneratedLength)) is { } found
            ? declaration.Fail(
                Diagnostics.For(found.Kind),
                found.Property == "Frozen" && arguments.FrozenFile is not null ? FileProperty : found.Property,
                found.Message
            )
            : declaration with
            {
                Request = request with
                {
                    Arguments = arguments with
                    {
                        Frozen = Comparable(options.Frozen),
                        FrozenOrder = Comparable(options.FrozenOrder),
                    },
                },
            };
    }

    private static Values<int>? Comparable(IEnumerable<int>? positions) => positions is null ? null : new(positions);

    private static Fault? ReadFile(
        CodeOptions options,
        string name,
        AdditionalText[] matches,
        CancellationToken cancellation
    )
    {
        if (matches.Length != 1)
        {
            return FileFault(
                matches.Length == 0
                    ? $"'{name}' is not among the project's additional files; add <AdditionalFiles Include=\"{name}\" /> to the project file."
                    : $"'{name}' matches both '{matches[0].Path}' and '{matches[1].Path}'; give more of its path."
            );
        }

        if (matches[0].GetText(cancellation) is SourceText text)
        {
            return FrozenFile.CheckSize(name, text.Length) ?? FrozenFile.Apply(options, name, text.ToString());
        }

        // The compiler hands over no part of a binary file.
        return FileFault(
            name.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)
                ? $"{name}: {WrongContentChecks.NumPyBinary}"
                : $"'{name}' cannot be read as text; check that it exists, and save it as UTF-8."
        );
    }

    private static Fault FileFault(string message) => new(FaultKind.FrozenFile, FileProperty, message);

    /// <summary>The files whose path ends in the name. Of several, the one beside the source file wins.</summary>
    private static AdditionalText[] Find(string name, ImmutableArray<AdditionalText> files, string sourcePath)
    {
        string[] wanted = [.. Segments(name).SkipWhile(segment => segment == "..")];
        AdditionalText[] matches =
        [
            .. files
                .Where(file =>
                    wanted.Length > 0
                    && Segments(file.Path) is var path
                    && path.Skip(path.Count - wanted.Length).SequenceEqual(wanted)
                )
                .GroupBy(file => file.Path)
                .Select(same => same.First()),
        ];
        AdditionalText[] beside =
        [
            .. matches.Where(file => Segments(file.Path).SequenceEqual(Segments($"{sourcePath}/../{name}"))),
        ];
        return beside.Length == 1 ? beside : matches;
    }

    private static List<string> Segments(string path)
    {
        List<string> segments = [];
        foreach (string segment in path.Split('/', '\\').Where(segment => segment is not ("" or ".")))
        {
            if (segment == ".." && segments.Count > 0 && segments[segments.Count - 1] != "..")
            {
                segments.RemoveAt(segments.Count - 1);
            }
            else
            {
                segments.Add(segment);
            }
        }

        return segments;
    }
}
