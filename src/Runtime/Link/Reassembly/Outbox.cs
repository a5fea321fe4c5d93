namespace MeraGen.Reassembly;

/// <summary>
/// What waits to be delivered, in order: the bytes of messages, and after each its report. It copies nothing, and a run
/// of zeros takes no room.
/// </summary>
internal sealed class Outbox(PagePool pages)
{
    private Item[] items = new Item[4];
    private int first;
    private int end;

    /// <summary>The bytes must not change until they have been taken.</summary>
    public void Add(byte[] bytes, int offset, int count)
    {
        ref Item newest = ref items[Math.Max(0, end - 1)];
        if (newest.Bytes == bytes && newest.Offset + newest.Count == offset)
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
        bool hadItems = first < end;
        while (first < end && count < buffer.Length && report is null)
        {
            count += items[first].MoveTo(buffer.AsSpan(count));
            report = items[first].Report;
            if (items[first].Count == 0)
            {
                items[first++] = default;
            }
        }

        if (first == end)
        {
            first = end = 0;
            pages.Release();
        }

        return hadItems;
    }

    private void Enqueue(Item item)
    {
        if (end == items.Length)
        {
            Array.Resize(ref items, 2 * end);
        }

        items[end++] = item;
    }

    private struct Item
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
