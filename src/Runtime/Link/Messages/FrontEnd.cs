using MeraGen.Diagnosis;
using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Reassembly;
using MeraGen.Samples;
using MeraGen.Synchronization;

namespace MeraGen.Messages;

/// <summary>
/// The half of a receiver that turns bytes into packets. It can outlive a call that was interrupted, and so keep the
/// samples of an unfinished frame, and the lock. Where a header leaves open how to read its file, as with two
/// channels, each way is a <see cref="Track"/>, and all are read until one gives a packet.
/// </summary>
internal sealed class FrontEnd
{
    private readonly Conventions conventions;
    private readonly WorkLimit limit;
    private Track[] tracks;
    private bool isSettled;
    private Action<Arrival> onArrival = _ => { };

    /// <summary>Decoding ends for good at <paramref name="giveUp"/>.</summary>
    public FrontEnd(Wire wire, SampleFormat format, bool search, CancellationToken giveUp)
    {
        Wire = wire;
        conventions = new(format, wire.Layout.Interleave, wire.Packets.Version, search);
        limit = WorkLimit.Until(giveUp);
        tracks = [new(this, choice: 0)];
    }

    public Wire Wire { get; }

    public SampleFormat Format => conventions.Format;

    /// <summary>Whether it gave up on samples that had arrived.</summary>
    public bool HasGivenUp => limit.HasRefused;

    public bool ReadsLike(FrontEnd other) => Wire.Codec == other.Wire.Codec && conventions == other.conventions;

    public void SendTo(Action<Arrival> recipient) => onArrival = recipient;

    /// <summary>For a signal whose header lies in another file.</summary>
    public void Obey(FileHeader header)
    {
        tracks[0].Source.Obey(header);
        OpenTracks();
    }

    /// <summary>Decodes only full batches.</summary>
    public void Append(ReadOnlySpan<byte> bytes, bool mayHoldHeader)
    {
        while (mayHoldHeader && !isSettled && tracks[0].Source.Header is null && !bytes.IsEmpty)
        {
            bytes = bytes.Slice(tracks[0].Source.Take(bytes));
            OpenTracks();
        }

        foreach (Track track in tracks)
        {
            track.Append(bytes, mayHoldHeader);
        }
    }

    public void Hurry() => Array.ForEach(tracks, track => track.Advance(Urgency.Pause));

    public void End()
    {
        foreach (Track track in tracks)
        {
            track.Source.End();
            track.Advance(Urgency.End);
        }

        tracks[0].Reader.HandOnRest();
    }

    /// <summary>
    /// For a signal that has ended: how to explain the part that did not decode, if that is worth a look.
    /// </summary>
    public Func<OptionSpeller, string?>? DiagnosisFor(
        MessageReport report,
        bool hasLost,
        CancellationToken cancellation
    )
    {
        SampleSource source = tracks[0].Source;
        SampleBuffer samples = source.Buffer;
        Conventions used = conventions with { Format = samples.Format };
        if (report.IsEmpty)
        {
            return samples.End == 0
                ? _ => "Nothing decoded: the input holds no frame."
                : new Advice(Wire.Codec, used, source, isOfRest: false, cancellation).OfStart;
        }

        // After a search, what is left is usually just noise.
        bool hasRest = samples.End - tracks[0].Reader.DecodedEnd >= Wire.Layout.BlockBits - 1;
        bool isSuspect = hasLost || samples.PartialBytes > 0 || !conventions.Search;
        return hasRest && isSuspect ? new Advice(Wire.Codec, used, source, isOfRest: true, cancellation).OfRest : null;
    }

    private void OpenTracks()
    {
        if (!isSettled && tracks[0].Source.Header is { } header)
        {
            Track[] others =
            [
                .. Enumerable.Range(1, header.Layouts.Length - 1).Select(choice => new Track(this, choice)),
            ];
            Array.ForEach(others, track => track.Source.Obey(header));
            tracks = [tracks[0], .. others];
        }
    }

    private void Accept(Track track, Arrival arrival)
    {
        if (!isSettled)
        {
            (tracks, isSettled) = ([track], true);
        }

        if (track == tracks[0])
        {
            onArrival(arrival);
        }
    }

    /// <summary>One way to read the bytes, from samples to packets.</summary>
    private sealed class Track
    {
        public Track(FrontEnd owner, int choice)
        {
            Source = new(owner.Format, Decode) { Choice = choice };
            Reader = owner.conventions.Search
                ? new FrameSynchronizer(owner.Wire, Source.Buffer, owner.limit)
                : new BlockReader(owner.Wire, Source.Buffer, owner.limit);
            Reader.OnArrival = arrival => owner.Accept(this, arrival);
        }

        public SampleSource Source { get; }

        public BlockReader Reader { get; }

        public void Append(ReadOnlySpan<byte> bytes, bool mayHoldHeader)
        {
            if (!mayHoldHeader)
            {
                Source.AppendSamples(bytes);
                return;
            }

            Source.TakeAll(bytes);
        }

        public void Advance(Urgency urgency)
        {
            Reader.Advance(urgency);
            Source.NoteDecodedUpTo(Reader.DecodedEnd);
        }

        private long Decode()
        {
            Reader.Advance(Urgency.None);
            return Reader.DecodedEnd;
        }
    }
}
