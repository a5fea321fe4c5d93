namespace MeraGen;

/// <summary>A datagram that a <see cref="DatagramReceiver"/> has found, and how good its link was.</summary>
public sealed class Datagram
{
    internal Datagram(byte[] payload) => Payload = payload;

    /// <summary>The bytes that were sent. They are the caller's to keep.</summary>
    public ReadOnlyMemory<byte> Payload { get; }

    /// <summary>The rate that the sender chose.</summary>
    public CodeRate Rate { get; internal init; }

    /// <summary>The first sample of its burst, counted from the first that the receiver got.</summary>
    public long Start { get; internal init; }

    /// <summary>Whether the burst came with every sign inverted.</summary>
    public bool IsInverted { get; internal init; }

    /// <summary>The copies that were added up to decode it, this burst included.</summary>
    public int Copies { get; internal init; }

    /// <summary>The samples of this burst whose sign was wrong.</summary>
    public int CorrectedBits { get; internal init; }

    /// <summary>The energy of one of its samples over the noise density, in dB. It is infinite for a flawless burst.</summary>
    public double EsN0Db { get; internal init; }
}
