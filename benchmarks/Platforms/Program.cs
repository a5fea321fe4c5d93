// The app that measure.sh builds for each platform. It prints the vector width, and microseconds a frame for each way
// to decode.
using System;
using System.Diagnostics;
using System.Globalization;
using MeraGen;

const int Frames = 1024;
const double Seconds = 1;

sbyte[] noisy = Received(Plain.Codec, ebN0: 2.5);
sbyte[] noisier = Received(Listed.Codec, ebN0: 2);
float[] floats = Array.ConvertAll(noisy, value => (float)value);
byte[] messages = new byte[Frames * Plain.MessageBytes];
bool[] valid = new bool[Frames];
string[] times =
[
    Time(EachFrame(frame => Plain.Decode(noisy.AsSpan(frame * Plain.N, Plain.N), messages))),
    Time(EachFrame(frame => Plain.Decode(floats.AsSpan(frame * Plain.N, Plain.N), messages))),
    Time(() => Plain.DecodeBatch(noisy, messages)),
    Time(() => Listed.TryDecodeBatch(noisier, messages, valid)),
];
Console.WriteLine($"{Simd.VectorBits} | {string.Join(" | ", times)}");

static Action EachFrame(Action<int> decode) =>
    () =>
    {
        for (int frame = 0; frame < Frames; frame++)
        {
            decode(frame);
        }
    };

// The best pass after the first, which compiles.
static string Time(Action pass)
{
    pass();
    double best = double.MaxValue;
    for (Stopwatch total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < Seconds; )
    {
        Stopwatch watch = Stopwatch.StartNew();
        pass();
        best = Math.Min(best, watch.Elapsed.TotalMilliseconds * 1000 / Frames);
    }

    string format = best switch
    {
        < 1 => "0.00",
        < 10 => "0.0",
        _ => "0",
    };
    return best.ToString(format, CultureInfo.InvariantCulture);
}

static sbyte[] Received(ICodec codec, double ebN0)
{
    CodeDefinition code = codec.Definition;
    Random random = new(1);
    byte[] sent = new byte[Frames * code.MessageBytes];
    byte[] codewords = new byte[Frames * code.CodewordBytes];
    random.NextBytes(sent);
    codec.EncodeBatch(sent, codewords);

    double sigma = Llr.NoiseSigma(ebN0, (double)code.K / code.N);
    float[] samples = new float[Frames * code.N];
    for (int bit = 0; bit < samples.Length; bit++)
    {
        double noise = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        samples[bit] = (float)(1 - 2 * (codewords[bit / 8] >> bit % 8 & 1) + sigma * noise);
    }

    sbyte[] bytes = new sbyte[samples.Length];
    Llr.Quantize(samples, bytes, 32);
    return bytes;
}

[MeraCode(N = 1024)]
internal partial class Plain;

[MeraCode(N = 1024, K = 496, Crc = CrcKind.Crc16, ListSize = 8)]
internal partial class Listed;
