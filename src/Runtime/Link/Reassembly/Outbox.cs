namespace MeraGen.Reassembly;

/// <summary>
/// What waits to be delivered, in order: the bytes of messages, and after each its report. It copies nothing, and a run
/// of zeros takes no room.
/// </summary>
internal sealed class Outbox
{
    private readonly Queue<Item> items = [];
    private Item? newest;

    /// <summary>The bytes must not change afterwards.</summary>
    public void Add(byte[] bytes, int offset, int count)
    {
        if (newest is not null && newest.Bytes == bytes && newest.Offset + newest.Count == offset)
        {
            newest.Count += count;
        }
        else
        {
            Enqueue(
                new()
                {
                    Bytes = bytes,
                    Offset = offset,
                    Count = count,
                }
            );
        }
    }

    public void AddZeros(long count) => Enqueue(new() { Count = count });

    public void Add(MessageReport report) => Enqueue(new() { Report = report });

    /// <summary>
    /// Fills the buffer as far as it can without passing a report. Returns false if nothing was left.
    /// </summary>
    public bool TryTake(byte[] buffer, out int count, out MessageReport? report)
    {
        (count, report) = (0, null);
        bool hadItems = items.Count > 0;
        while (items.Count > 0 && count < buffer.Length && report is null)
        {
            Item item = items.Peek();
            count += item.MoveTo(buffer.AsSpan(count));
            report = item.Report;
            if (item.Count == 0)
            {
                items.Dequeue();
            }
        }

        newest = items.Count > 0 ? newest : null;
        return hadItems;
    }

    private void Enqueue(Item item) => items.Enqueue(newest = item);

    private sealed class Item
    {
        /// <summary>Null stands for zeros.</summary>
        public byte[]? Bytes { get; init; }

        public long Offset { get; set; }

        public long Count { get; set; }

        public MessageReport? Report { get; init; }

        /// <summary>Gives up as many bytes as fit, and returns their number.</summary>
        public int MoveTo(Span<byte> room)
        {
            Span<byte> target = room.Slice(0, (int)Math.Min(Count, room.Length));
            if (Bytes is null)
            {
                target.Clear();
            }
            else
            {
                Bytes.AsSpan((int)Offset, target.Length).CopyTo(target);
            }

            Offset += target.Length;
            Count -= target.Length;
            return target.Length;
        }
    }
}
