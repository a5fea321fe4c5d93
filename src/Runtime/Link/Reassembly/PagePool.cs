namespace MeraGen.Reassembly;

/// <summary>Entries of neighbouring numbers in a <see cref="PacketStore"/>.</summary>
internal sealed class Page(int size)
{
    public byte[] Bytes { get; } = new byte[size];

    /// <summary>A bit for each entry.</summary>
    public ulong Present { get; set; }

    public bool Holds(int place) => (Present >> place & 1) != 0;
}

/// <summary>
/// The pages of a receiver's packets, which a long message uses again and again. The <see cref="Outbox"/> copies
/// nothing, so a page that is returned stays as it is until that has been emptied.
/// </summary>
internal sealed class PagePool
{
    private const int MostBytes = 1 << 18;

    private readonly List<Page> returned = [];
    private readonly Stack<Page> free = [];

    /// <summary>All pages must be of one size.</summary>
    public Page Rent(int size)
    {
        Page page = free.Count > 0 ? free.Pop() : new(size);
        page.Present = 0;
        return page;
    }

    public void Return(Page page)
    {
        if ((returned.Count + free.Count) * page.Bytes.Length < MostBytes)
        {
            returned.Add(page);
        }
    }

    /// <summary>No one refers to the returned pages any more.</summary>
    public void Release()
    {
        foreach (Page page in returned)
        {
            free.Push(page);
        }

        returned.Clear();
    }
}
