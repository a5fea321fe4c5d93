namespace MeraGen.Packets;

/// <summary>
/// What waits to be delivered, in order: the bytes of messages, and after each its report. A run of zeros takes no
/// room.
/// </summary>
internal sealed class Outbox
{
    private readonly Queue<(byte[]? Bytes, int Offset, long Count, MessageReport? Report)> items = [];
    private long doneOfFirst;

    /// <summary>Null stands for zeros. The bytes must not change afterwards.</summary>
    public void Add(byte[]? bytes, int offset, long count) => items.Enqueue((bytes, offset, count, null));

    public void Add(MessageReport report) => items.Enqueue((null, 0, 0, report));

    /// <summary>
    /// Fills the buffer as far as it can without passing a report. Returns false if nothing was left.
    /// </summary>
    public bool TryTake(byte[] buffer, out int count, out MessageReport? report)
    {
        (count, report) = (0, null);
        bool hadItems = items.Count > 0;
        while (items.Count > 0 && count < buffer.Length && report is null)
        {
            (byte[]? bytes, int offset, long length, report) = items.Peek();
            Span<byte> target = buffer.AsSpan(count, (int)Math.Min(length - doneOfFirst, buffer.Length - count));
            if (bytes is null)
            {
                target.Clear();
            }
            else
            {
                bytes.AsSpan(offset + (int)doneOfFirst, target.Length).CopyTo(target);
            }

            (count, doneOfFirst) = (count + target.Length, doneOfFirst + target.Length);
            if (doneOfFirst == length)
            {
                items.Dequeue();
                doneOfFirst = 0;
            }
        }

        return hadItems;
    }
}
