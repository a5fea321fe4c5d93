namespace MeraGen.Generator.Planning.Encoding;

/// <summary>One statement of the encoder, on an array of 64-bit words.</summary>
internal abstract record WordStep;

/// <summary>
/// Spreads payload bits, from <paramref name="FirstBit"/> on, over the positions of a word that <paramref name="Mask"/>
/// marks.
/// </summary>
internal sealed record Scatter(int Word, int FirstBit, int Bits, ulong Mask) : WordStep;

/// <summary>The inverse of a <see cref="Scatter"/>.</summary>
internal sealed record Gather(Scatter Of) : WordStep;

/// <summary>
/// Applies a layer whose stride is less than a word. MERA's gates reach into the <paramref name="Next"/> word, if any.
/// </summary>
internal sealed record Mix(int Word, int Stride, int? Next) : WordStep;

internal sealed record AddWord(int Word, int Source) : WordStep;

internal sealed record CopyWord(int Word, int Source) : WordStep;

internal sealed record ClearWord(int Word) : WordStep;

/// <summary>
/// For a systematic code: finds the inputs of a word that make its outputs show the payload, given what the
/// <paramref name="Pending"/> words and the carries will add, and applies the layers within the word. There is no
/// solver for a word that is all frozen.
/// </summary>
internal sealed record Solve(int Word, int? Solver, Values<int> Pending) : WordStep;

/// <summary>The targets of the two stages of a layer within a word.</summary>
internal sealed record WordLayer(int Stride, ulong MeraTargets, ulong PolarTargets);

/// <summary>Steps that belong together, such as one layer.</summary>
internal sealed record Stage(string Purpose, IReadOnlyList<WordStep> Steps);
