namespace MeraGen.Decoding.AnyCode;

/// <summary>What a generated program has as constants, for a code without a declaration. It never changes.</summary>
internal sealed class RuntimeCode
{
    private static readonly byte[]?[] CrcTables = new byte[]?[33];

    /// <param name="options">Checked options, with a K. Their frozen set and construction are not read.</param>
    /// <param name="punctured">The wires before the first that is sent.</param>
    /// <param name="frozenBits">A bit for each position.</param>
    /// <param name="criticalBits">The same for the forks of a pruned list, or nothing if lists are never pruned.</param>
    public RuntimeCode(CodeOptions options, int punctured, byte[] frozenBits, byte[] criticalBits)
    {
        (N, K, Punctured) = (options.N, CodeRules.MessageBits(options), punctured);
        (Family, Boundary, Systematic) = (options.Family, options.Boundary, options.Systematic);
        (Metric, Crc, ListSize) = (options.Metric, options.Crc, options.ListSize);
        (FrozenBits, CriticalBits) = (frozenBits, criticalBits);
        Size = Circuit.SizeFor(N);
        Layers = Circuit.Layers(N);
        Levels = new Level[Layers + 1];
        Slots = Level.LayOut(Circuit, Size, Levels);
        Unfrozen = WireSet.Of(Array.ConvertAll(frozenBits, bits => (byte)~bits), N, punctured);
        Critical = WireSet.Of(criticalBits, N, punctured);
        Frozen = Unfrozen.ComplementOr(WireSet.Of([], N, punctured), Size);
        FrozenOrCritical = Unfrozen.ComplementOr(Critical, Size);
        Crc check = MeraGen.Crc.Of(Crc);
        CrcTable = CrcTables[check.Bits] ??= check.Table();
    }

    public int N { get; }

    public int K { get; }

    public int Size { get; }

    public int Layers { get; }

    public int Punctured { get; }

    public CodeFamily Family { get; }

    public BoundaryMode Boundary { get; }

    public Circuit Circuit => new(Family, Boundary);

    public bool Systematic { get; }

    public DecodingMetric Metric { get; }

    public CrcKind Crc { get; }

    public int ListSize { get; }

    public int Slots { get; }

    public byte[] CrcTable { get; }

    public byte[] FrozenBits { get; }

    public byte[] CriticalBits { get; }

    public Level[] Levels { get; }

    public WireSet Unfrozen { get; }

    public WireSet Frozen { get; }

    public WireSet Critical { get; }

    public WireSet FrozenOrCritical { get; }

    /// <summary>Null for a code that may serve only once, which is walked each time.</summary>
    public Recording? SC { get; private set; }

    public Recording? FullList { get; private set; }

    public Recording? PrunedList { get; private set; }

    /// <summary>A code with its recordings.</summary>
    public static RuntimeCode Of(CodeDefinition code)
    {
        bool prunes = code.ListSize > 1 && CostRange.SuitsPruning(code.N, code.K);
        byte[] critical = prunes ? code.PackWires(CriticalSet.Of(code, CancellationToken.None)) : [];
        CodeOptions options = new()
        {
            N = code.N,
            K = code.K,
            Family = code.Family,
            Boundary = code.Boundary,
            Systematic = code.Systematic,
            Metric = code.Metric,
            Crc = code.Crc,
            ListSize = code.ListSize,
        };
        RuntimeCode result = new(options, code.Punctured, code.PackFrozen(), critical);
        result.SC = Recording.OfSC(result);
        result.FullList = code.ListSize > 1 ? Recording.OfFullList(result) : null;
        result.PrunedList = prunes ? Recording.OfPrunedList(result) : null;
        return result;
    }
}
