using MeraGen.Packets;

namespace MeraGen.Reassembly;

/// <summary>A data packet that was rebuilt from repair packets.</summary>
internal readonly record struct RebuiltPacket(long Number, ArraySegment<byte> Data, bool IsLast);

/// <summary>
/// The erasure decoder of a message. It keeps the repair packets, and rebuilds a column's lost packets once it has as
/// many of those.
/// </summary>
internal sealed class Repairer(PacketStore known, int dataBytes, HoldBudget budget)
{
    private const int GroupOverhead = 2048;
    private const int PacketOverhead = 64;

    private readonly Dictionary<long, Group> groups = [];

    /// <summary>The repair packets that wait for more.</summary>
    public int Count { get; private set; }

    /// <summary>Returns the packets that this one completes.</summary>
    public RebuiltPacket[] AddRepair(RepairGroup shape, int index, ReadOnlySpan<byte> data)
    {
        if (!groups.TryGetValue(shape.Number, out Group? group))
        {
            groups[shape.Number] = group = new(shape);
            budget.Bytes += GroupOverhead;
        }

        int column = shape.ColumnOf(index);
        if (group.Shape.Count != shape.Count || group.Repairs[column].ContainsKey(index))
        {
            return [];
        }

        group.Repairs[column][index] = data.ToArray();
        Charge(1);
        return Solve(group, column);
    }

    /// <summary>Returns the packets that a late data packet, which is now known, completes.</summary>
    public RebuiltPacket[] AfterData(long number) =>
        Count > 0 && GroupOf(number) is { } group ? Solve(group, group.Shape.ColumnOfPacket(number)) : [];

    /// <summary>Why a packet could not be rebuilt, or null if no repair packet of its group came.</summary>
    public RepairShortfall? Explain(long number)
    {
        if (GroupOf(number) is not { } group)
        {
            return null;
        }

        int[] losses = new int[group.Shape.Columns];
        for (int column = 0; column < losses.Length; column++)
        {
            losses[column] = LostMembers(group.Shape, column).Count + group.Rebuilt[column];
        }

        int failed = group.Shape.ColumnOfPacket(number);
        return new(
            losses[failed],
            group.Repairs[failed].Count + group.Rebuilt[failed],
            losses.Average(),
            losses.Length
        );
    }

    public void ForgetGroupsBefore(long number)
    {
        foreach (Group group in groups.Values.Where(group => group.Shape.Number < number).ToArray())
        {
            Charge(-group.Repairs.Sum(column => column.Count));
            budget.Bytes -= GroupOverhead;
            groups.Remove(group.Shape.Number);
        }
    }

    /// <summary>Returns whether it held anything.</summary>
    public bool Clear()
    {
        bool hadGroups = groups.Count > 0;
        ForgetGroupsBefore(long.MaxValue);
        return hadGroups;
    }

    /// <summary>
    /// Gauss and Jordan's method. Every square part of a Cauchy matrix can be inverted, so no pivot is zero.
    /// </summary>
    private static void Eliminate(byte[][] rows)
    {
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            byte[] scaled = new byte[rows[pivot].Length];
            GaloisField.AddMultiple(scaled, rows[pivot], GaloisField.Inverse(rows[pivot][pivot]));
            rows[pivot] = scaled;
            foreach (byte[] row in rows.Where(row => row != scaled))
            {
                GaloisField.AddMultiple(row, scaled, row[pivot]);
            }
        }
    }

    private Group? GroupOf(long number) =>
        groups.TryGetValue(number / RepairGroup.MostPackets, out Group? group) ? group : null;

    private void Charge(int packets)
    {
        Count += packets;
        budget.Packets += packets;
        budget.Bytes += (long)packets * (dataBytes + PacketOverhead);
    }

    private List<int> LostMembers(RepairGroup shape, int column)
    {
        List<int> lost = [];
        for (int member = column; member < shape.Count; member += shape.Columns)
        {
            if (!known.Contains(shape.First + member))
            {
                lost.Add(member);
            }
        }

        return lost;
    }

    private RebuiltPacket[] Solve(Group group, int column)
    {
        RepairGroup shape = group.Shape;
        Dictionary<int, byte[]> repairs = group.Repairs[column];
        if (repairs.Count == 0)
        {
            return [];
        }

        List<int> lost = LostMembers(shape, column);
        if (lost.Count > repairs.Count)
        {
            return [];
        }

        byte[][] rows = [.. repairs.Take(lost.Count).Select(repair => Equation(shape, repair.Key, repair.Value, lost))];
        Charge(-repairs.Count);
        group.Repairs[column] = [];
        group.Rebuilt[column] += lost.Count;
        Eliminate(rows);

        RebuiltPacket[] rebuilt = new RebuiltPacket[lost.Count];
        for (int row = 0; row < rows.Length; row++)
        {
            bool isLast = shape.IsLast && lost[row] == shape.Count - 1;
            rebuilt[row] = new(shape.First + lost[row], new(rows[row], lost.Count, dataBytes), isLast);
        }

        return rebuilt;
    }

    /// <summary>The factors of the lost packets, and then what they add up to.</summary>
    private byte[] Equation(RepairGroup shape, int index, byte[] repair, List<int> lost)
    {
        byte[] row = [.. lost.Select(member => shape.Coefficient(index, member)), .. repair];
        for (int member = shape.ColumnOf(index); member < shape.Count; member += shape.Columns)
        {
            if (known.TryGet(shape.First + member, out ArraySegment<byte> data))
            {
                GaloisField.AddMultiple(row.AsSpan(lost.Count), data, shape.Coefficient(index, member));
            }
        }

        return row;
    }

    private sealed class Group(RepairGroup shape)
    {
        public RepairGroup Shape => shape;

        /// <summary>For each column, the data of the repair packets that wait, by their index.</summary>
        public Dictionary<int, byte[]>[] Repairs { get; } =
        [.. Enumerable.Range(0, shape.Columns).Select(_ => new Dictionary<int, byte[]>())];

        /// <summary>For each column, how many packets have been rebuilt.</summary>
        public int[] Rebuilt { get; } = new int[shape.Columns];
    }
}
