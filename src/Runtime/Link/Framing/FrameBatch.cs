namespace MeraGen.Framing;

internal delegate int BatchDecode<TLlr>(ReadOnlySpan<TLlr> llrs, Span<byte> messages, Span<bool> valid);

/// <summary>Frames that are decoded together, and their results. It takes no memory until it gets a frame.</summary>
internal sealed class FrameBatch<TLlr>(CodeDefinition code, BatchDecode<TLlr> decode)
{
    private TLlr[] llrs = [];
    private byte[] messages = [];
    private bool[] valid = [];
    private int capacity;
    private int count;

    /// <summary>Where to write a frame before <see cref="Add"/> keeps it.</summary>
    public Span<TLlr> Next
    {
        get
        {
            if (valid.Length < capacity)
            {
                llrs = new TLlr[capacity * code.N];
                messages = new byte[capacity * code.MessageBytes];
                valid = new bool[capacity];
            }

            return llrs.AsSpan(count * code.N, code.N);
        }
    }

    public void Start(int mostFrames) => (capacity, count) = (mostFrames, 0);

    /// <summary>Returns the frame's place.</summary>
    public int Add() => count++;

    public void Decode()
    {
        if (count > 0)
        {
            decode(llrs.AsSpan(0, count * code.N), messages, valid);
        }
    }

    public bool IsValid(int place) => valid[place];

    public ReadOnlySpan<byte> MessageOf(int place) => messages.AsSpan(place * code.MessageBytes, code.MessageBytes);
}
