namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Gives each buffer an offset, and reuses slots that are no longer read. Each level near the root has a zone of its own, so that
/// like stretches of the decoder get like offsets and can be shared.
/// </summary>
internal static class SlotAllocator
{
    private const int SharedDepth = 5;

    /// <summary>The slots that fill the widest vector when one frame is decoded.</summary>
    private const int Alignment = 16;

    /// <summary>Returns the number of slots. The channel is at slot 0.</summary>
    public static int Run(Schedule schedule)
    {
        Dictionary<Buffer, Step> lastReader = [];
        foreach (Step step in schedule.Steps)
        {
            foreach (Place input in step.Inputs)
            {
                lastReader[input.Buffer] = step;
            }
        }

        Zone[] zones = [.. Enumerable.Range(0, SharedDepth + 1).Select(_ => new Zone())];
        ZoneOf(schedule.Channel).Allocate(schedule.Channel);
        foreach (Step step in schedule.Steps)
        {
            foreach (Buffer output in step.Outputs)
            {
                ZoneOf(output).Allocate(output);
            }

            foreach (Place input in step.Inputs.Where(input => lastReader[input.Buffer] == step && input.Buffer != schedule.Codeword))
            {
                ZoneOf(input.Buffer).Free(input.Buffer);
            }
        }

        int slots = 0;
        foreach (Zone zone in Enumerable.Reverse(zones))
        {
            slots = zone.MoveTo(slots);
        }

        return slots;

        Zone ZoneOf(Buffer buffer) => zones[Math.Min(buffer.Depth, SharedDepth)];
    }

    private static int RoundUp(int slots, int multiple) => (slots + multiple - 1) / multiple * multiple;

    private sealed class Zone
    {
        private readonly List<Buffer> all = [];
        private readonly List<Buffer> liveByOffset = [];

        public void Allocate(Buffer buffer)
        {
            int index = 0, offset = 0;
            for (; index < liveByOffset.Count && offset + buffer.Slots > liveByOffset[index].Offset; index++)
            {
                offset = RoundUp(liveByOffset[index].Offset + liveByOffset[index].Slots, Math.Min(buffer.Slots, Alignment));
            }

            buffer.Offset = offset;
            liveByOffset.Insert(index, buffer);
            all.Add(buffer);
        }

        public void Free(Buffer buffer) => liveByOffset.Remove(buffer);

        public int MoveTo(int start)
        {
            int end = start;
            foreach (Buffer buffer in all)
            {
                buffer.Offset += start;
                end = Math.Max(end, buffer.Offset + buffer.Slots);
            }

            return RoundUp(end, Alignment);
        }
    }
}
