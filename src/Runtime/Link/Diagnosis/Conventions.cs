using MeraGen.Samples;

namespace MeraGen.Diagnosis;

/// <summary>How a receiver reads a signal, apart from the code.</summary>
internal sealed record Conventions(SampleFormat Format, int Interleave, int Version, bool Search)
{
    /// <summary>Each option that differs, by its name in the library, with its value here.</summary>
    public IEnumerable<(string Option, object Value)> ChangesFrom(Conventions given)
    {
        if (Format.Name is { } name && name != given.Format.Name)
        {
            yield return (nameof(SignalFormat), name);
        }

        foreach ((string, object) option in Options().Except(given.Options()))
        {
            yield return option;
        }
    }

    public IEnumerable<(string Option, object Value)> Options() =>
        [
            ("MsbFirst", Format.IsMsbFirst),
            ("InvertSign", Format.IsInverted),
            (nameof(Interleave), Interleave),
            (nameof(Version), Version),
            (nameof(Search), Search),
        ];
}
