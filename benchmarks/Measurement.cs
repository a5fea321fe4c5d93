using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>
/// A decoder's or encoder's time for a frame, and the share of frames that it loses, if that applies.
/// </summary>
internal sealed record Figures(double Microseconds, double? Fer);

/// <summary>
/// One method of one code beside its peer and, in the picture, beside the peer's list that loses fewer frames.
/// </summary>
internal sealed record Measurement(
    Link Link,
    double EbN0,
    Method Method,
    Figures Own,
    Figures Peer,
    Figures? CarefulPeer
)
{
    public const string Header =
        "| Code | Eb/N0 | Method | µs a frame | Mb/s | FER | Peer, µs | Peer's FER | Speed over peer |\n"
        + "| --- | --- | --- | --- | --- | --- | --- | --- | --- |";

    /// <summary>The time of the same call on a <see cref="RuntimeCodec"/>, where that is measured.</summary>
    public double? RuntimeMicroseconds { get; init; }

    private string MethodName =>
        (Link.Code.Crc == CrcKind.None ? "" : "Try")
        + Method switch
        {
            Method.BatchOfBytes => "DecodeBatch(sbyte)",
            Method.BatchOfFloats => "DecodeBatch(float)",
            Method.OneOfFloats => "Decode(float)",
            Method.OneOfBytes => "Decode(sbyte)",
            Method.Clean => "Decode(sbyte), clean frame",
            Method.WholeList => "Decode(sbyte), whole list",
            Method.Simulate => "meragen simulate",
            _ => "Encode",
        };

    public double MegabitsOf(Figures figures) => Link.Code.K / figures.Microseconds;

    public override string ToString() =>
        $"| {CurveLabels.Full(Link.SetupOn(ChannelKind.Awgn) with { Decoder = default })} | {EbN0} | {MethodName} "
        + $"| {Own.Microseconds:G3} | {MegabitsOf(Own):0} | {Own.Fer:0.0e0} "
        + $"| {Peer.Microseconds:G3} | {Peer.Fer:0.0e0} | {Peer.Microseconds / Own.Microseconds:0.00}× |"
        + (
            RuntimeMicroseconds is { } time
                ? $" RuntimeCodec: {time:G3} µs, {time / Own.Microseconds:0.0} times as long"
                : ""
        );
}
