namespace MeraGen.Reassembly;

/// <summary>
/// Entries of one size by packet number. Neighbours share a page, so a run of them takes little more than its bytes,
/// and a gap takes nothing.
/// </summary>
/// <param name="entryBytes">The size of each entry.</param>
/// <param name="budget">What is charged for the pages, if anything.</param>
internal sealed class PacketStore(int entryBytes, HoldBudget? budget)
{
    private const int WantedPageBytes = 1024;
    private const int PageOverhead = 128;

    private readonly int perPage = Math.Max(1, Math.Min(64, WantedPageBytes / entryBytes));
    private readonly Dictionary<long, Page> pages = [];
    private long oldestPage;

    public long MemoryBytes => pages.Count * PageBytes;

    private long PageBytes => perPage * entryBytes + PageOverhead;

    public bool Contains(long number) => TryGet(number, out _);

    /// <summary>The entry's bytes stay as they are, also after the store has forgotten them.</summary>
    public bool TryGet(long number, out ArraySegment<byte> entry)
    {
        long key = Math.DivRem(number, perPage, out long place);
        bool isPresent = pages.TryGetValue(key, out Page? page) && page.Holds((int)place);
        entry = isPresent ? new(page!.Bytes, (int)place * entryBytes, entryBytes) : default;
        return isPresent;
    }

    public ReadOnlySpan<byte> Get(long number) =>
        TryGet(number, out ArraySegment<byte> entry) ? entry : throw new KeyNotFoundException();

    public void Add(long number, ReadOnlySpan<byte> entry)
    {
        long key = Math.DivRem(number, perPage, out long place);
        if (!pages.TryGetValue(key, out Page? page))
        {
            pages[key] = page = new(new byte[perPage * entryBytes]);
            budget?.Bytes += PageBytes;
        }

        entry.CopyTo(page.Bytes.AsSpan((int)place * entryBytes, entryBytes));
        page.Present |= 1UL << (int)place;
    }

    public void Remove(long number)
    {
        long key = Math.DivRem(number, perPage, out long place);
        Page page = pages[key];
        page.Present &= ~(1UL << (int)place);
        if (page.Present == 0)
        {
            RemovePage(key);
        }
    }

    /// <summary>The lowest number from <paramref name="least"/> on that has an entry.</summary>
    public long? FirstFrom(long least)
    {
        for (long? key = FirstPageFrom(least / perPage); key is { } found; key = FirstPageFrom(found + 1))
        {
            Page page = pages[found];
            for (int place = (int)Math.Max(0, least - found * perPage); place < perPage; place++)
            {
                if (page.Holds(place))
                {
                    return found * perPage + place;
                }
            }
        }

        return null;
    }

    /// <summary>Frees the pages that lie wholly before a number.</summary>
    public void ForgetBefore(long number)
    {
        while (FirstPageFrom(oldestPage) is { } key && key < number / perPage)
        {
            RemovePage(key);
            oldestPage = key + 1;
        }
    }

    public void Clear()
    {
        budget?.Bytes -= MemoryBytes;
        pages.Clear();
    }

    private void RemovePage(long key)
    {
        pages.Remove(key);
        budget?.Bytes -= PageBytes;
    }

    /// <summary>
    /// A gap is usually short, so this steps over it. A long one is faster to cross by looking at all.
    /// </summary>
    private long? FirstPageFrom(long least)
    {
        for (long key = least; key <= least + pages.Count; key++)
        {
            if (pages.ContainsKey(key))
            {
                return key;
            }
        }

        return pages.Keys.Where(key => key >= least).Min(key => (long?)key);
    }

    private sealed class Page(byte[] bytes)
    {
        public byte[] Bytes => bytes;

        /// <summary>A bit for each entry.</summary>
        public ulong Present { get; set; }

        public bool Holds(int place) => (Present >> place & 1) != 0;
    }
}
