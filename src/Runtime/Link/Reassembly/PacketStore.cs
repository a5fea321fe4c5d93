using System.Runtime.CompilerServices;

namespace MeraGen.Reassembly;

/// <summary>
/// Entries of one size by packet number. Neighbours share a page, so a run of them takes little more than its bytes,
/// and a gap takes nothing.
/// </summary>
/// <param name="entryBytes">The size of each entry.</param>
/// <param name="budget">What lends the pages and is charged for them, if anything.</param>
internal sealed class PacketStore(int entryBytes, HoldBudget? budget)
{
    private const int WantedPageBytes = 1024;
    private const int PageOverhead = 128;

    private readonly int pageBits = Circuit.Layers(Math.Max(1, Math.Min(64, WantedPageBytes / entryBytes)));
    private readonly Dictionary<long, Page> pages = [];
    private long oldestPage;

    /// <summary>Packets mostly come in order, so most look-ups are of the page that was last added to.</summary>
    private long latestKey = -1;
    private Page? latest;

    public long MemoryBytes => pages.Count * PageBytes;

    private int PerPage => 1 << pageBits;

    private long PageBytes => PerPage * entryBytes + PageOverhead;

    public bool Contains(long number) => PageOf(number)?.Holds(PlaceOf(number)) ?? false;

    /// <summary>The entry's bytes stay as they are, also once forgotten, until the outbox has been emptied.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryGet(long number, out ArraySegment<byte> entry)
    {
        if (PageOf(number) is { } page && page.Holds(PlaceOf(number)))
        {
            entry = new(page.Bytes, PlaceOf(number) * entryBytes, entryBytes);
            return true;
        }

        entry = default;
        return false;
    }

    public ReadOnlySpan<byte> Get(long number) =>
        TryGet(number, out ArraySegment<byte> entry) ? entry : throw new KeyNotFoundException();

    public void Add(long number, ReadOnlySpan<byte> entry)
    {
        if (number >> pageBits != latestKey)
        {
            latest = PageOf(number) ?? AddPage(number >> pageBits);
            latestKey = number >> pageBits;
        }

        entry.CopyTo(latest!.Bytes.AsSpan(PlaceOf(number) * entryBytes, entryBytes));
        latest.Present |= 1UL << PlaceOf(number);
    }

    public void Remove(long number)
    {
        Page page = PageOf(number)!;
        page.Present &= ~(1UL << PlaceOf(number));
        if (page.Present == 0)
        {
            RemovePage(number >> pageBits);
        }
    }

    /// <summary>The lowest number from <paramref name="least"/> on that has an entry.</summary>
    public long? FirstFrom(long least)
    {
        for (long? key = FirstPageFrom(least / PerPage); key is { } found; key = FirstPageFrom(found + 1))
        {
            Page page = pages[found];
            for (int place = (int)Math.Max(0, least - found * PerPage); place < PerPage; place++)
            {
                if (page.Holds(place))
                {
                    return found * PerPage + place;
                }
            }
        }

        return null;
    }

    /// <summary>Frees the pages that lie wholly before a number.</summary>
    public void ForgetBefore(long number)
    {
        while (FirstPageFrom(oldestPage) is { } key && key < number / PerPage)
        {
            RemovePage(key);
            oldestPage = key + 1;
        }
    }

    public void Clear()
    {
        budget?.Bytes -= MemoryBytes;
        pages.Clear();
        (latestKey, latest) = (-1, null);
    }

    [MethodImpl(Jit.Inline)]
    private int PlaceOf(long number) => (int)number & PerPage - 1;

    [MethodImpl(Jit.Inline)]
    private Page? PageOf(long number)
    {
        if (number >> pageBits == latestKey)
        {
            return latest;
        }

        return pages.TryGetValue(number >> pageBits, out Page? page) ? page : null;
    }

    private Page AddPage(long key)
    {
        budget?.Bytes += PageBytes;
        return pages[key] = budget?.Pages.Rent(PerPage * entryBytes) ?? new(PerPage * entryBytes);
    }

    private void RemovePage(long key)
    {
        budget?.Pages.Return(pages[key]);
        budget?.Bytes -= PageBytes;
        pages.Remove(key);
        (latestKey, latest) = (-1, null);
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
}
