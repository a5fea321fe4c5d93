namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Gives each buffer an offset, and reuses slots that are no longer read. Each level near the root has a zone of its
/// own, so that like stretches of the decoder get like offsets and can be shared.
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
        HashSet<Buffer> pinned = schedule.Output.Count == 1 ? [] : [.. schedule.Output];
        ZoneOf(schedule.Channel).Allocate(schedule.Channel);
        foreach (Step step in schedule.Steps)
        {
            Buffer[] dying =
            [
                .. step
                    .Inputs.Select(input => input.Buffer)
                    .Where(buffer =>
                        lastReader[buffer] == step && !pinned.Contains(buffer) && buffer != schedule.Output[0]
                    ),
            ];
            foreach (Buffer output in step.Outputs.Where(output => !pinned.Contains(output)))
            {
                ZoneOf(output)
                    .Allocate(
                        output,
                        over: Array.Find(dying, input => ZoneOf(input) == ZoneOf(output) && CanOverwrite(step, input))
                    );
            }

            foreach (Buffer buffer in dying)
            {
                ZoneOf(buffer).Free(buffer);
            }
        }

        int slots = 0;
        foreach (Zone zone in Enumerable.Reverse(zones))
        {
            slots = zone.MoveTo(slots);
        }

        foreach (Buffer row in schedule.Output.Where(pinned.Contains))
        {
            (row.Offset, slots) = (slots, slots + row.Slots);
        }

        return slots;

        Zone ZoneOf(Buffer buffer) => zones[Math.Min(buffer.Depth, SharedDepth)];
    }

    /// <summary>
    /// A kernel reads a sub-circuit's children before it writes the table, which can therefore take their place and
    /// their cache lines.
    /// </summary>
    private static bool CanOverwrite(Step step, Buffer input) =>
        step.Kernel?.Kind == Kernels.KernelKind.Update
        && input.Depth > step.Depth
        && input.Entries >= step.Outputs[0].Entries
        && step.Inputs.All(place => place.Buffer != input || place.Slot == 0);

    private static int RoundUp(int slots, int multiple) => (slots + multiple - 1) / multiple * multiple;

    private sealed class Zone
    {
        private readonly List<Buffer> all = [];
        private readonly List<Buffer> liveByOffset = [];

        public void Allocate(Buffer buffer, Buffer? over = null)
        {
            all.Add(buffer);
            if (over is not null)
            {
                buffer.Offset = over.Offset;
                liveByOffset[liveByOffset.IndexOf(over)] = buffer;
                return;
            }

            int index = 0;
            int offset = 0;
            for (; index < liveByOffset.Count && offset + buffer.Slots > liveByOffset[index].Offset; index++)
            {
                offset = RoundUp(
                    liveByOffset[index].Offset + liveByOffset[index].Slots,
                    Math.Min(buffer.Slots, Alignment)
                );
            }

            buffer.Offset = offset;
            liveByOffset.Insert(index, buffer);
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
