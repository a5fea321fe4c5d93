using System.Runtime.InteropServices;
using MeraGen.Decoding;

namespace MeraGen.Framing;

/// <summary>
/// Frames that are decoded together, and their results. Each frame that passes has its codeword too. It takes no memory
/// until it gets a frame.
/// </summary>
internal sealed class FrameBatch<TLlr>(ICheckedCodec codec, Diligence diligence)
    where TLlr : unmanaged
{
    private readonly int n = codec.Definition.N;
    private readonly int messageBytes = codec.Definition.MessageBytes;
    private readonly int codewordBytes = codec.Definition.CodewordBytes;
    private readonly Dictionary<int, byte[]> rivals = [];
    private TLlr[] llrs = [];
    private byte[] messages = [];
    private byte[] codewords = [];
    private bool[] valid = [];
    private bool[] cutShort = [];

    /// <summary>Returns the place for so many frames.</summary>
    public Span<TLlr> Start(int count)
    {
        if (valid.Length < count)
        {
            llrs = new TLlr[count * n];
            messages = new byte[count * messageBytes];
            codewords = new byte[count * codewordBytes];
            valid = new bool[count];
            cutShort = new bool[count];
        }

        rivals.Clear();
        return llrs.AsSpan(0, count * n);
    }

    /// <summary>Decodes the first frames.</summary>
    public void Decode(int count)
    {
        if (count == 0)
        {
            return;
        }

        Span<TLlr> frames = llrs.AsSpan(0, count * n);
        diligence.Limit.NoteFrames(codec.Definition, count);
        cutShort.AsSpan(0, count).Clear();
        if (codec is not IReceivingCodec generated)
        {
            _ =
                typeof(TLlr) == typeof(sbyte)
                    ? codec.TryDecodeBatch(MemoryMarshal.Cast<TLlr, sbyte>(frames), messages, valid)
                    : codec.TryDecodeBatch(MemoryMarshal.Cast<TLlr, float>(frames), messages, valid);
            codec.EncodeBatch(messages.AsSpan(0, count * messageBytes), codewords);
            return;
        }

        Reception reception = new()
        {
            Codewords = codewords,
            CutShort = cutShort,
            MostPaths = diligence.MostPaths,
        };
        if (typeof(TLlr) == typeof(sbyte))
        {
            generated.Receive(MemoryMarshal.Cast<TLlr, sbyte>(frames), messages, valid, reception);
        }
        else
        {
            generated.Receive(MemoryMarshal.Cast<TLlr, float>(frames), messages, valid, reception);
        }
    }

    public bool IsValid(int place) => valid[place];

    /// <summary>Whether the declared list has stages that the frame needed, and did not get.</summary>
    public bool IsCutShort(int place) => cutShort[place];

    public Span<TLlr> LlrsOf(int place) => llrs.AsSpan(place * n, n);

    public Span<byte> MessageOf(int place) => messages.AsSpan(place * messageBytes, messageBytes);

    public Span<byte> CodewordOf(int place) => codewords.AsSpan(place * codewordBytes, codewordBytes);

    public ReadOnlySpan<byte> RivalOf(int place) =>
        rivals.Count > 0 && rivals.TryGetValue(place, out byte[]? rival) ? rival : default;

    /// <summary>Notes another message that a frame may have.</summary>
    public void TakeRival(int place, ReadOnlySpan<byte> message)
    {
        if (!message.SequenceEqual(MessageOf(place)))
        {
            rivals[place] = message.ToArray();
        }
    }

    /// <summary>Gives a frame the result that it had in another batch.</summary>
    public void TakeResult<TOther>(int place, FrameBatch<TOther> other, int otherPlace)
        where TOther : unmanaged
    {
        other.MessageOf(otherPlace).CopyTo(MessageOf(place));
        other.CodewordOf(otherPlace).CopyTo(CodewordOf(place));
        valid[place] = other.IsValid(otherPlace);
        cutShort[place] = other.IsCutShort(otherPlace);
    }
}
