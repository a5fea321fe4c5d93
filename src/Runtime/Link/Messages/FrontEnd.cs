using MeraGen.Diagnosis;
using MeraGen.Packets;
using MeraGen.Reassembly;
using MeraGen.Samples;
using MeraGen.Synchronization;

namespace MeraGen.Messages;

/// <summary>
/// The half of a receiver that turns bytes into packets. It can outlive a call that was interrupted, and so keep the
/// samples of an unfinished frame, and the lock.
/// </summary>
internal sealed class FrontEnd
{
    private readonly Conventions conventions;
    private readonly SampleSource source;
    private readonly BlockReader reader;

    public FrontEnd(Wire wire, SampleFormat format, bool search)
    {
        Wire = wire;
        conventions = new(format, wire.Layout.Interleave, wire.Packets.Version, search);
        source = new(format, () => Advance(Urgency.None));
        reader = search ? new FrameSynchronizer(wire, source.Buffer) : new BlockReader(wire, source.Buffer);
    }

    public Wire Wire { get; }

    public SampleFormat Format => conventions.Format;

    public bool ReadsLike(FrontEnd other) => Wire.Codec == other.Wire.Codec && conventions == other.conventions;

    public void SendTo(Action<Arrival> onArrival) => reader.OnArrival = onArrival;

    /// <summary>Decodes only full batches.</summary>
    public void Append(ReadOnlySpan<byte> bytes, bool mayHoldHeader)
    {
        if (mayHoldHeader)
        {
            source.Append(bytes);
        }
        else
        {
            source.AppendSamples(bytes);
        }
    }

    public void Hurry() => source.NoteDecodedUpTo(Advance(Urgency.Pause));

    public void End()
    {
        source.End();
        reader.Finish();
        source.NoteDecodedUpTo(reader.DecodedEnd);
    }

    /// <summary>
    /// For a signal that has ended: how to explain the part that did not decode, if that is worth a look.
    /// </summary>
    public Func<OptionSpeller, string?>? DiagnosisFor(MessageReport report, bool hasLost)
    {
        SampleBuffer samples = source.Buffer;
        Conventions used = conventions with { Format = samples.Format };
        if (report.IsEmpty)
        {
            return samples.End == 0
                ? _ => "Nothing decoded: the input holds no frame."
                : new Advice(Wire.Codec, used, source, isOfRest: false).OfStart;
        }

        // After a search, what is left is usually just noise.
        bool hasRest = samples.End - reader.DecodedEnd >= Wire.Layout.BlockBits - 1;
        bool isSuspect = hasLost || samples.PartialBytes > 0 || !conventions.Search;
        return hasRest && isSuspect ? new Advice(Wire.Codec, used, source, isOfRest: true).OfRest : null;
    }

    private long Advance(Urgency urgency)
    {
        reader.Advance(urgency);
        return reader.DecodedEnd;
    }
}
