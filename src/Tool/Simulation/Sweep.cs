using System.Diagnostics;
using MeraGen.Tool.Files;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>Simulates points, carrying on from the rows that it is given, and keeps the file up to date.</summary>
internal sealed class Sweep(List<ResultRow> rows, OutputFile? file, long seed, Shard shard, int threads)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(1);

    public ResultRow Run(
        Link link,
        ChannelKind kind,
        double point,
        Limits limits,
        Action<ResultRow> report,
        CancellationToken cancellation
    )
    {
        ResultRow fresh = new(link.SetupOn(kind), point, link.NoCounts) { Seed = seed, Shards = ShardSet.Of(shard) };
        int index = rows.FindIndex(row => row.IsSameRunAs(fresh) && row.Shards == fresh.Shards);
        if (index < 0)
        {
            index = rows.Count;
            rows.Add(fresh);
        }

        Stopwatch sinceSave = Stopwatch.StartNew();
        Channel channel = new(kind, point, (double)link.Code.K / link.Code.N, link.Modulation)
        {
            KFactor = link.KFactor ?? 0,
        };
        try
        {
            new PointRun(link, channel, seed, shard, limits, rows[index].Counts).Run(threads, Update, cancellation);
        }
        finally
        {
            Save();
        }

        return rows[index];

        void Update(Counts counts)
        {
            report(rows[index] = rows[index] with { Counts = counts, Limits = limits });
            if (sinceSave.Elapsed > SaveInterval)
            {
                Save();
                sinceSave.Restart();
            }
        }
    }

    private void Save() => file?.Write(ResultWriter.Write(rows.Where(row => row.Counts.Frames > 0)));
}
