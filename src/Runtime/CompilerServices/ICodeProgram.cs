using System.ComponentModel;

namespace MeraGen.CompilerServices;

/// <summary>For generated code only. The unrolled part of a codec. Every number is a constant.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICodeProgram
{
    /// <summary>Codeword bits.</summary>
    int N { get; }

    /// <summary>Message bits.</summary>
    int K { get; }

    /// <summary>The wires of the circuit.</summary>
    int Size { get; }

    /// <summary>The wires before the first that is sent.</summary>
    int Punctured { get; }

    /// <summary>The circuit.</summary>
    CodeFamily Family { get; }

    /// <summary>Its boundary.</summary>
    BoundaryMode Boundary { get; }

    /// <summary>Whether the message appears in the codeword.</summary>
    bool Systematic { get; }

    /// <summary>The decoding metric.</summary>
    DecodingMetric Metric { get; }

    /// <summary>The check.</summary>
    CrcKind Crc { get; }

    /// <summary>The CRC's byte-at-a-time table: 256 words, little-endian.</summary>
    ReadOnlySpan<byte> CrcTable { get; }

    /// <summary>One bit for each position, set where it is frozen.</summary>
    ReadOnlySpan<byte> FrozenBits { get; }

    /// <summary>The paths of <see cref="DecodeList"/>.</summary>
    int ListSize { get; }

    /// <summary>The slots that <see cref="Decode"/> uses, or 0 if the code always uses its list.</summary>
    int Slots { get; }

    /// <summary>
    /// The layers of the circuit that the result of <see cref="Decode"/> has been through. A list's has been through
    /// all.
    /// </summary>
    int OutputLayers { get; }

    /// <summary>The slots that <see cref="DecodeList"/> uses, or 0 if the code has no list.</summary>
    int ListSlots { get; }

    /// <summary>
    /// Encodes a message and its CRC. <paramref name="x"/> holds the codeword, and then scratch space of as many words
    /// and 6 more.
    /// </summary>
    void Encode(ReadOnlySpan<ulong> payload, Span<ulong> x);

    /// <summary>Collects the message and its CRC from the unfrozen positions.</summary>
    void Extract(ReadOnlySpan<ulong> x, Span<ulong> payload);

    /// <summary>
    /// Decodes the channel values at slot 0, and returns the slot of a bit for each wire.
    /// The lanes are those for levels of 1, 2, 4, 8, and 16 or more sub-circuits.
    /// </summary>
    int Decode<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long w)
        where TL1 : struct, ILanes<TV1>
        where TV1 : struct
        where TL2 : struct, ILanes<TV2>
        where TV2 : struct
        where TL4 : struct, ILanes<TV4>
        where TV4 : struct
        where TL8 : struct, ILanes<TV8>
        where TV8 : struct
        where TL16 : struct, ILanes<TV16>
        where TV16 : struct;

    /// <summary>Like <see cref="Decode"/>, with one path in each lane.</summary>
    int DecodeList<TPaths, TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long w)
        where TPaths : struct, IPathList
        where TL1 : struct, ILanes<TV1>
        where TV1 : struct
        where TL2 : struct, ILanes<TV2>
        where TV2 : struct
        where TL4 : struct, ILanes<TV4>
        where TV4 : struct
        where TL8 : struct, ILanes<TV8>
        where TV8 : struct
        where TL16 : struct, ILanes<TV16>
        where TV16 : struct;
}
