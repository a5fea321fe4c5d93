using static System.FormattableString;

namespace MeraGen.Packets;

/// <summary>How a receiver reads a signal, apart from the code.</summary>
internal sealed class Conventions(
    SignalFormat format,
    bool msbFirst,
    bool invertSign,
    int interleave,
    int version,
    bool search
)
{
    public SignalFormat Format => format;

    public bool MsbFirst => msbFirst && format == SignalFormat.Bits;

    public bool InvertSign => invertSign;

    public int Interleave => interleave;

    public int Version => version;

    public bool Search => search;

    public Conventions WithFormat(SignalFormat other) => new(other, msbFirst, invertSign, interleave, version, search);

    public int Differences(Conventions other) => ChangesFrom(other).Count();

    /// <summary>Each setting that differs: its name in the library, and its value here.</summary>
    public IEnumerable<(string Name, object Value)> ChangesFrom(Conventions other) =>
        Settings()
            .Zip(other.Settings(), (own, theirs) => (own, theirs))
            .Where(pair => !pair.own.Value.Equals(pair.theirs.Value))
            .Select(pair => pair.own);

    public string Describe(Conventions other) =>
        string.Join(
            " and ",
            ChangesFrom(other)
                .Select(change =>
                    Invariant($"{change.Name} = {(change.Value is bool flag ? flag ? "true" : "false" : change.Value)}")
                )
        );

    private (string Name, object Value)[] Settings() =>
        [
            (nameof(SignalFormat), Format),
            (nameof(MsbFirst), MsbFirst),
            (nameof(InvertSign), InvertSign),
            (nameof(Interleave), Interleave),
            (nameof(Version), Version),
            (nameof(Search), Search),
        ];
}
