using System.Collections;

namespace MeraGen.Generator;

/// <summary>
/// An immutable list that compares by its items, so that a record that holds one can be a key, or be cached.
/// </summary>
internal readonly struct Values<T>(IEnumerable<T> source) : IReadOnlyList<T>, IEquatable<Values<T>>
    where T : notnull
{
    private readonly T[]? items = [.. source];

    public int Count => Items.Length;

    private T[] Items => items ?? [];

    public T this[int index] => Items[index];

    public bool Equals(Values<T> other) => Items.SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is Values<T> other && Equals(other);

    public override int GetHashCode()
    {
        int hash = 0;
        foreach (T item in Items)
        {
            hash = unchecked(hash * 31 + item.GetHashCode());
        }

        return hash;
    }

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
