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
            string sourcePath = declaration.Attribute.SourceTree?.FilePath ?? "";
            fault = ReadFile(options, name, Find(name, files, sourcePath), cancellation);
        }

        fault ??= CodeRules.Check(options, CodeRules.MaxGeneratedLength);
        if (fault is { } found)
        {
            bool isInFile = found.Property == "Frozen" && arguments.FrozenFile is not null;
            string property = isInFile ? FileProperty : found.Property;
            return declaration.Fail(Diagnostics.For(found.Kind), property, found.Message);
        }

        Arguments withFile = arguments with
        {
            Frozen = Comparable(options.Frozen),
            FrozenOrder = Comparable(options.FrozenOrder),
        };
        return declaration with { Request = request with { Arguments = withFile } };
    }

    private static Values<int>? Comparable(IEnumerable<int>? positions) => positions is null ? null : new(positions);

    private static Fault? ReadFile(
        CodeOptions options,
        string name,
        AdditionalText[] matches,
        CancellationToken cancellation
    )
    {
        if (options.Frozen is not null)
        {
            const string Conflict = "Frozen and FrozenFile both give the frozen positions; remove one.";
            return new(FaultKind.Conflict, FileProperty, Conflict);
        }

        if (matches.Length == 0)
        {
            return FileFault(
                $"'{name}' is not among the project's additional files; "
                    + $"add <AdditionalFiles Include=\"{name}\" /> to the project file."
            );
        }

        if (matches.Length > 1)
        {
            return FileFault(
                $"'{name}' matches both '{matches[0].Path}' and '{matches[1].Path}'; give more of its path."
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
        AdditionalText[] matches = [.. files.Where(EndsInName).GroupBy(file => file.Path, (_, same) => same.First())];
        List<string> besideSource = Segments($"{sourcePath}/../{name}");
        AdditionalText[] beside = [.. matches.Where(file => Segments(file.Path).SequenceEqual(besideSource))];
        return beside.Length == 1 ? beside : matches;

        bool EndsInName(AdditionalText file)
        {
            List<string> path = Segments(file.Path);
            return wanted.Length > 0 && path.Skip(path.Count - wanted.Length).SequenceEqual(wanted);
        }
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
