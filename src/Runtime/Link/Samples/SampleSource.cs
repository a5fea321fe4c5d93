namespace MeraGen.Samples;

/// <summary>
/// Takes the bytes of a signal as they come, and puts its samples in a buffer. A WAV or .npy header at the start sets
/// their format, and so does one that follows the end of such a file.
/// </summary>
/// <param name="given">The format of a signal without a header.</param>
/// <param name="decode">Is called when samples have come, and returns the offset up to which they have decoded.</param>
internal sealed class SampleSource(SampleFormat given, Func<long> decode)
{
    /// <summary>A byte of padding, and the name of a chunk.</summary>
    private const int TrailerStartBytes = 5;

    private State state = State.MaybeHeader;
    private byte[] header = [];
    private int headerBytes;
    private long decodedEnd;

    /// <summary>The bytes that are left before the samples, of them, and after them in their file.</summary>
    private long leadLeft;
    private long samplesLeft;
    private long trailerLeft;

    private enum State
    {
        MaybeHeader,
        Lead,
        Samples,
        MaybeTrailer,
        Trailer,
    }

    public SampleBuffer Buffer { get; } = new(given);

    public UndecodedBytes Undecoded { get; } = new();

    /// <summary>The header that set the format, if any.</summary>
    public FileHeader? Header { get; private set; }

    /// <summary>Which of its layouts is read. Files that follow each other keep it.</summary>
    public int Choice { get; init; }

    /// <summary>Takes some of the bytes, and returns their number. It stops after a header.</summary>
    /// <exception cref="InvalidDataException">A header is broken, or its samples cannot be read.</exception>
    public int Take(ReadOnlySpan<byte> bytes) =>
        state switch
        {
            State.MaybeHeader => TakeHeader(bytes),
            State.Lead => Skip(bytes, ref leadLeft, State.Samples),
            State.Samples => TakeSamples(bytes),
            State.MaybeTrailer => TakeStartOfTrailer(bytes),
            _ => Skip(bytes, ref trailerLeft, State.MaybeHeader),
        };

    /// <summary>Like <see cref="Take"/>, but goes on past any header.</summary>
    public void TakeAll(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            bytes = bytes.Slice(Take(bytes));
        }
    }

    /// <summary>The next byte is the first after this header.</summary>
    public void Obey(FileHeader parsed)
    {
        bool keepsChoice =
            Header is null || (Header.Name, Header.Layouts.Length) == (parsed.Name, parsed.Layouts.Length);
        SampleLayout layout = parsed.Layouts[keepsChoice && Choice < parsed.Layouts.Length ? Choice : 0];
        Buffer.SwitchTo(layout.Format with { IsInverted = given.IsInverted });
        Header = parsed;
        state = State.Lead;
        (leadLeft, samplesLeft, trailerLeft) = (layout.LeadBytes, layout.Bytes ?? long.MaxValue, layout.TrailerBytes);
        (header, headerBytes) = ([], 0);
    }

    /// <summary>For bytes that are known to hold no header.</summary>
    public void AppendSamples(ReadOnlySpan<byte> bytes)
    {
        if (state is State.MaybeHeader or State.MaybeTrailer)
        {
            RuleOutHeader();
        }

        // Bytes that decode at once are never copied for a diagnosis.
        NoteDecodedUpTo(Buffer.AppendFor(bytes, decode), bytes.Length);
        Undecoded.Add(bytes);
    }

    /// <exception cref="InvalidDataException">The signal ends within a header.</exception>
    public void End()
    {
        if (state == State.MaybeHeader && FileHeader.IsCertain(header.AsSpan(0, headerBytes)))
        {
            throw new InvalidDataException("The input ends within its WAV or .npy header, before any sample.");
        }

        AppendSamples([]);
    }

    /// <param name="sample">The samples before this one have decoded.</param>
    /// <param name="newBytes">The bytes that are in the buffer, and not yet counted in <see cref="Undecoded"/>.</param>
    public void NoteDecodedUpTo(long sample, int newBytes = 0)
    {
        if (sample <= decodedEnd)
        {
            return;
        }

        decodedEnd = sample;
        SampleFormat format = Buffer.Format;
        long unitsSince = (Buffer.End - sample) / format.SamplesPerUnit;
        long endOfUnits = Undecoded.Total + newBytes - Buffer.PartialBytes;
        Undecoded.KeepFrom(endOfUnits - unitsSince * format.UnitBytes, format.UnitBytes);
    }

    private int TakeHeader(ReadOnlySpan<byte> bytes)
    {
        int before = headerBytes;
        if (before + bytes.Length > header.Length)
        {
            Array.Resize(ref header, Math.Max(2 * before, before + bytes.Length));
        }

        bytes.CopyTo(header.AsSpan(before));
        ReadOnlySpan<byte> soFar = header.AsSpan(0, before + bytes.Length);
        if (!FileHeader.CouldStart(soFar))
        {
            RuleOutHeader();
            return 0;
        }

        if (FileHeader.Parse(soFar, given) is { } parsed)
        {
            Obey(parsed);
            return parsed.Bytes - before;
        }

        headerBytes = soFar.Length;
        return headerBytes <= FileHeader.MostBytes
            ? bytes.Length
            : throw new InvalidDataException("The WAV or .npy header is broken, or longer than the limit of 1 MiB.");
    }

    private void RuleOutHeader()
    {
        state = State.Samples;
        samplesLeft = long.MaxValue;
        AppendSamples(header.AsSpan(0, headerBytes));
        (header, headerBytes) = ([], 0);
    }

    private int TakeSamples(ReadOnlySpan<byte> bytes)
    {
        int count = (int)Math.Min(bytes.Length, samplesLeft);
        AppendSamples(bytes.Slice(0, count));
        samplesLeft -= count;
        if (samplesLeft == 0)
        {
            state =
                Header?.Name == WavHeader.Name && trailerLeft >= TrailerStartBytes ? State.MaybeTrailer : State.Trailer;
        }

        return count;
    }

    /// <summary>
    /// If no chunk starts where the samples should end, the header's length was wrong, and they go on.
    /// </summary>
    private int TakeStartOfTrailer(ReadOnlySpan<byte> bytes)
    {
        Array.Resize(ref header, TrailerStartBytes);
        header[headerBytes++] = bytes[0];
        if (headerBytes == TrailerStartBytes && WavHeader.StartsChunk(header))
        {
            state = State.Trailer;
            trailerLeft = trailerLeft - headerBytes;
            headerBytes = 0;
        }
        else if (headerBytes == TrailerStartBytes)
        {
            RuleOutHeader();
        }

        return 1;
    }

    private int Skip(ReadOnlySpan<byte> bytes, ref long left, State next)
    {
        int count = (int)Math.Min(bytes.Length, left);
        left -= count;
        state = left == 0 ? next : state;
        return count;
    }
}
