namespace MeraGen.Packets;

/// <summary>
/// Keeps the repair packets of a message, and rebuilds a column's lost packets once it has as many of those.
/// </summary>
internal sealed class Repairer(PacketFormat format, IReadOnlyDictionary<long, Packet> known)
{
    private readonly SortedDictionary<long, (RepairGroup Shape, Dictionary<int, Packet>[] Columns)> groups = [];

    /// <summary>The repair packets that wait for more.</summary>
    public int Count { get; private set; }

    /// <summary>Returns the packets that this one completes.</summary>
    public List<(long Number, Packet Packet)> AddRepair(Packet repair, RepairGroup shape)
    {
        if (!groups.TryGetValue(shape.Number, out (RepairGroup Shape, Dictionary<int, Packet>[] Columns) group))
        {
            groups[shape.Number] = group = (
                shape,
                [.. Enumerable.Range(0, shape.Columns).Select(_ => new Dictionary<int, Packet>())]
            );
        }

        int index = RepairGroup.IndexOf(repair),
            column = shape.ColumnOf(index);
        if (group.Shape.Count != shape.Count || group.Columns[column].ContainsKey(index))
        {
            return [];
        }

        group.Columns[column][index] = repair;
        Count++;
        return Solve(group.Shape, column, group.Columns[column]);
    }

    /// <summary>Returns the packets that a late data packet, which is now known, completes.</summary>
    public List<(long Number, Packet Packet)> AfterData(long number)
    {
        if (
            !groups.TryGetValue(
                number / RepairGroup.MostPackets,
                out (RepairGroup Shape, Dictionary<int, Packet>[] Columns) group
            )
        )
        {
            return [];
        }

        int column = group.Shape.ColumnOf((int)(number - group.Shape.First));
        return Solve(group.Shape, column, group.Columns[column]);
    }

    public void Forget(long groupNumber)
    {
        if (groups.TryGetValue(groupNumber, out (RepairGroup Shape, Dictionary<int, Packet>[] Columns) group))
        {
            Count -= group.Columns.Sum(column => column.Count);
            groups.Remove(groupNumber);
        }
    }

    /// <summary>
    /// Gauss and Jordan's method. Every square part of a Cauchy matrix can be inverted, so no pivot is zero.
    /// </summary>
    private static void Eliminate(byte[][] rows)
    {
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            byte[] scaled = new byte[rows[pivot].Length];
            Galois.AddMultiple(scaled, rows[pivot], Galois.Inverse(rows[pivot][pivot]));
            rows[pivot] = scaled;
            foreach (byte[] row in rows.Where(row => row != scaled))
            {
                Galois.AddMultiple(row, scaled, row[pivot]);
            }
        }
    }

    private List<(long Number, Packet Packet)> Solve(RepairGroup shape, int column, Dictionary<int, Packet> repairs)
    {
        if (repairs.Count == 0)
        {
            return [];
        }

        List<int> lost = [];
        for (int member = column; member < shape.Count; member += shape.Columns)
        {
            if (!known.ContainsKey(shape.First + member))
            {
                lost.Add(member);
            }
        }

        if (lost.Count > repairs.Count)
        {
            return [];
        }

        byte[][] rows = [.. repairs.Take(lost.Count).Select(repair => Equation(shape, repair.Key, repair.Value, lost))];
        uint message = repairs.Values.First().Message;
        Count -= repairs.Count;
        repairs.Clear();
        Eliminate(rows);
        return
        [
            .. lost.Select(
                (member, row) =>
                {
                    PacketKind kind = shape.IsLast && member == shape.Count - 1 ? PacketKind.Last : PacketKind.Data;
                    return (
                        shape.First + member,
                        format.Seal(kind, shape.First + member, message, rows[row].AsSpan(lost.Count))
                    );
                }
            ),
        ];
    }

    /// <summary>The factors of the lost packets, and then what they add up to.</summary>
    private byte[] Equation(RepairGroup shape, int index, Packet repair, List<int> lost)
    {
        byte[] row = [.. lost.Select(member => shape.Coefficient(index, member)), .. repair.Data];
        for (int member = shape.ColumnOf(index); member < shape.Count; member += shape.Columns)
        {
            if (known.TryGetValue(shape.First + member, out Packet? packet))
            {
                Galois.AddMultiple(row.AsSpan(lost.Count), packet.Data, shape.Coefficient(index, member));
            }
        }

        return row;
    }
}
