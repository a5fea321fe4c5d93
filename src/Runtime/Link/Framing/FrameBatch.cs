using System.Runtime.InteropServices;
using MeraGen.Decoding;

namespace MeraGen.Framing;

/// <summary>
/// Frames that are decoded together, and their results. Each frame that passes has its codeword too. It takes no memory
/// until it gets a frame.
/// </summary>
internal sealed class FrameBatch<TLlr>(ICheckedCodec codec)
    where TLlr : unmanaged
{
    private readonly int n = codec.Definition.N;
    private readonly int messageBytes = codec.Definition.MessageBytes;
    private readonly int codewordBytes = codec.Definition.CodewordBytes;
    private TLlr[] llrs = [];
    private byte[] messages = [];
    private byte[] codewords = [];
    private bool[] valid = [];
    private int count;

    /// <summary>Returns the place for so many frames.</summary>
    public Span<TLlr> Start(int frames)
    {
        if (valid.Length < frames)
        {
            llrs = new TLlr[frames * n];
            messages = new byte[frames * messageBytes];
            codewords = new byte[frames * codewordBytes];
            valid = new bool[frames];
        }

        count = frames;
        return llrs.AsSpan(0, count * n);
    }

    public void Decode()
    {
        Span<TLlr> frames = llrs.AsSpan(0, count * n);
        if (typeof(TLlr) == typeof(sbyte) && codec is IReceivingCodec generated)
        {
            generated.Receive(MemoryMarshal.Cast<TLlr, sbyte>(frames), messages, valid, codewords);
            return;
        }

        _ =
            typeof(TLlr) == typeof(sbyte)
                ? codec.TryDecodeBatch(MemoryMarshal.Cast<TLlr, sbyte>(frames), messages, valid)
                : codec.TryDecodeBatch(MemoryMarshal.Cast<TLlr, float>(frames), messages, valid);
        codec.EncodeBatch(messages.AsSpan(0, count * messageBytes), codewords);
    }

    public bool IsValid(int place) => valid[place];

    public Span<TLlr> LlrsOf(int place) => llrs.AsSpan(place * n, n);

    public Span<byte> MessageOf(int place) => messages.AsSpan(place * messageBytes, messageBytes);

    public Span<byte> CodewordOf(int place) => codewords.AsSpan(place * codewordBytes, codewordBytes);

    /// <summary>Gives a frame the result that it had in another batch.</summary>
    public void TakeResult(int place, FrameBatch<float> other, int otherPlace)
    {
        other.MessageOf(otherPlace).CopyTo(MessageOf(place));
        other.CodewordOf(otherPlace).CopyTo(CodewordOf(place));
        valid[place] = other.IsValid(otherPlace);
    }
}
