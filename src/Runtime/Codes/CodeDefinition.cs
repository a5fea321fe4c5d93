namespace MeraGen;

/// <summary>An immutable description of a code and of how it is decoded.</summary>
public sealed class CodeDefinition
{
    private readonly bool[] frozenMask;

    /// <summary>Checks the options, and constructs the frozen set unless they give it.</summary>
    /// <exception cref="ArgumentException">The options describe no code. The message says why.</exception>
    public CodeDefinition(CodeOptions options)
        : this(options, CancellationToken.None) { }

    internal CodeDefinition(CodeOptions options, CancellationToken cancellation)
        : this(options, Construct(options, cancellation)) { }

    /// <summary>
    /// Takes checked options as they are, so that a trimmed app that reads a definition keeps no construction.
    /// </summary>
    internal CodeDefinition(CodeOptions options, (int Punctured, IEnumerable<int> Frozen) layout)
    {
        Punctured = layout.Punctured;
        N = options.N;
        K = CodeRules.MessageBits(options);
        Family = options.Family;
        Boundary = options.Boundary;
        Metric = options.Metric;
        Crc = options.Crc;
        ListSize = options.ListSize;
        Systematic = options.Systematic;

        frozenMask = new bool[N];
        foreach (int position in layout.Frozen)
        {
            frozenMask[position] = true;
        }

        List<int> frozenPositions = [];
        List<int> open = [];
        for (int position = 0; position < N; position++)
        {
            (frozenMask[position] ? frozenPositions : open).Add(position);
        }

        Frozen = frozenPositions.AsReadOnly();
        PayloadWires = open.ConvertAll(position => Punctured + position);
        MessagePositions = open.GetRange(0, K).AsReadOnly();
        Fingerprint = ComputeFingerprint();
    }

    /// <summary>Codeword bits.</summary>
    public int N { get; }

    /// <summary>Message bits, not counting the CRC.</summary>
    public int K { get; }

    /// <summary>The bytes that hold a message.</summary>
    public int MessageBytes => (K + 7) / 8;

    /// <summary>The bytes that hold a codeword.</summary>
    public int CodewordBytes => (N + 7) / 8;

    /// <summary>The circuit.</summary>
    public CodeFamily Family { get; }

    /// <summary>Whether gates wrap around the end of the circuit.</summary>
    public BoundaryMode Boundary { get; }

    /// <summary>How the decoder weighs the inputs that it has not reached.</summary>
    public DecodingMetric Metric { get; }

    /// <summary>The check that follows the message bits.</summary>
    public CrcKind Crc { get; }

    /// <summary>The paths that the decoder keeps.</summary>
    public int ListSize { get; }

    /// <summary>Whether the message appears in the codeword.</summary>
    public bool Systematic { get; }

    /// <summary>The inputs that are held at 0, ascending.</summary>
    public IReadOnlyList<int> Frozen { get; }

    /// <summary>
    /// Where the K message bits go, ascending: among the codeword bits if the code is systematic, otherwise among the
    /// inputs.
    /// </summary>
    public IReadOnlyList<int> MessagePositions { get; }

    /// <summary>
    /// A hash of all that decides the codewords. The metric and the list size are the receiver's choice, and no part of
    /// it.
    /// </summary>
    public ulong Fingerprint { get; }

    /// <summary>The wires of the message bits, then those of the CRC.</summary>
    internal IReadOnlyList<int> PayloadWires { get; }

    internal Circuit Circuit => new(Family, Boundary);

    /// <summary>
    /// The wires of the circuit. Position i is wire <see cref="Punctured"/> + i; the others are frozen and not sent.
    /// </summary>
    internal int Size => Circuit.SizeFor(N);

    internal int Punctured { get; }

    /// <summary>The wire after the last position.</summary>
    internal int End => Punctured + N;

    internal bool IsFrozen(int wire) => wire < Punctured || wire >= End || frozenMask[wire - Punctured];

    /// <summary>One bit for each of the N positions, set where it is frozen.</summary>
    internal byte[] PackFrozen() => Pack(Frozen, first: 0);

    /// <summary>One bit for each of the N positions, set at the given wires.</summary>
    internal byte[] PackWires(IEnumerable<int> wires) => Pack(wires, Punctured);

    private byte[] Pack(IEnumerable<int> places, int first)
    {
        byte[] packed = new byte[CodewordBytes];
        foreach (int place in places)
        {
            packed[(place - first) / 8] |= (byte)(1 << (place - first) % 8);
        }

        return packed;
    }

    private static (int, IEnumerable<int>) Construct(CodeOptions options, CancellationToken cancellation)
    {
        CodeRules.Require(options ?? throw new ArgumentNullException(nameof(options)));
        int punctured = Puncturing.Choose(options.Family, options.N, cancellation);
        return (
            punctured,
            options.Frozen ?? Reliability.For(options, punctured, cancellation).Frozen(CodeRules.PayloadBits(options))
        );
    }

    private ulong ComputeFingerprint()
    {
        byte[] header =
        [
            (byte)N,
            (byte)(N >> 8),
            (byte)(N >> 16),
            (byte)(N >> 24),
            (byte)Family,
            Circuit.Wraps ? (byte)1 : (byte)0,
            (byte)MeraGen.Crc.Of(Crc).Bits,
            Systematic ? (byte)1 : (byte)0,
        ];
        return Fnv.Hash(PackFrozen(), Fnv.Hash(header));
    }
}
