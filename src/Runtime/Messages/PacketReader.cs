using static System.FormattableString;

namespace MeraGen.Messages;

/// <summary>Finds the packets in a run of decoded frames, and puts them in order.</summary>
internal sealed class PacketReader
{
    /// <summary>This many packets can overtake one before it is given up.</summary>
    private const int MostWaiting = 64;

    // A packet number must not be able to demand any amount of zeros.
    private const long GapAllowance = 16 << 20;
    private const int GapPerByteReceived = 16;

    private readonly PacketFormat format;
    private readonly MessageAssembler message;
    private readonly MessageReport report = new();
    private readonly SortedDictionary<long, byte[]> waiting = [];
    private readonly byte[] recentFrames;
    private readonly byte[] packet;
    private int soundFrames;
    private long usedFrames;
    private long fillers;
    private long next;
    private long highest = -1;
    private int? foreignVersion;

    public PacketReader(PacketFormat format, Stream output)
    {
        this.format = format;
        message = new(format, output, report);
        recentFrames = new byte[format.Frames * format.FrameBytes];
        packet = new byte[format.Bytes + 1];
    }

    /// <summary>Each frame could end a packet, so the reader finds its step again after a frame goes missing.</summary>
    public void Write(ReadOnlySpan<byte> frame, bool valid)
    {
        report.Frames++;
        Array.Copy(recentFrames, format.FrameBytes, recentFrames, 0, recentFrames.Length - format.FrameBytes);
        frame.CopyTo(recentFrames.AsSpan(recentFrames.Length - format.FrameBytes));
        soundFrames = valid ? Math.Min(soundFrames + 1, format.Frames) : 0;
        fillers += valid && IsZero(frame) && report.ReachedEnd ? 1 : 0;
        for (int index = 0; index < format.Frames && soundFrames == format.Frames; index++)
        {
            PacketFormat.CopyBits(recentFrames, 8 * index * format.FrameBytes, packet, index * format.K, format.K);
        }

        if (soundFrames == format.Frames && format.IsSound(packet))
        {
            soundFrames = 0;
            usedFrames += format.Frames;
            Accept();
        }
    }

    public MessageReport Finish()
    {
        if (highest < 0 && foreignVersion is { } version)
        {
            throw new InvalidDataException(Invariant($"The message is in format version {version}, but this release of MeraGen reads only version {PacketFormat.Version}; update it."));
        }

        Release(0);
        message.Finish();
        report.DamagedFrames = Math.Max(0, report.Frames - usedFrames - fillers);
        return report;
    }

    private static bool IsZero(ReadOnlySpan<byte> frame)
    {
        foreach (byte value in frame)
        {
            if (value != 0)
            {
                return false;
            }
        }

        return true;
    }

    private void Accept()
    {
        (int version, bool isLast, int low) = PacketFormat.ReadHeader(packet);
        const int Unused = 64 - PacketFormat.NumberBits;
        long number = next + ((low - next) << Unused >> Unused);
        bool tooFar = number * format.DataBytes > GapAllowance + GapPerByteReceived * report.Frames / format.Frames * format.DataBytes;
        foreignVersion = version == PacketFormat.Version ? foreignVersion : version;
        if (version != PacketFormat.Version || number < next || tooFar || waiting.ContainsKey(number) || (isLast && !message.FitsAsLast(packet, number)))
        {
            report.SurplusFrames += format.Frames;
            return;
        }

        report.ReachedEnd |= isLast;
        report.ReorderedFrames += number < highest ? format.Frames : 0;
        highest = Math.Max(highest, number);
        waiting[number] = [.. packet];
        Release(MostWaiting);
    }

    private void Release(int mostWaiting)
    {
        while (waiting.Count > mostWaiting || waiting.ContainsKey(next))
        {
            long number = waiting.ContainsKey(next) ? next : waiting.Keys.First();
            if (message.HasEnded)
            {
                report.SurplusFrames += format.Frames;
            }
            else
            {
                message.Append(waiting[number], missingBefore: number - next);
            }

            waiting.Remove(number);
            next = number + 1;
        }
    }
}
