using static MeraGen.Benchmarks.Signals;

namespace MeraGen.Benchmarks;

/// <summary>The long trials of the message layer, which would make the tests slow.</summary>
internal static class MessageTrials
{
    public const string Group = "trials";

    public static IEnumerable<string> Run() => ["| Trial | Result |\n| --- | --- |", WholeFile(), MessagesInNoise()];

    private static string WholeFile()
    {
        MessageCodec codec = new(
            Code,
            new()
            {
                Version = 2,
                Repair = 5,
                Search = true,
            }
        );
        byte[] message = Bytes(10_000_000);
        sbyte[] signal = Received(codec, message, ebN0: 1.75);
        using MemoryStream output = new();
        MessageReport report = codec.Decode([.. signal.AsSpan(0, 77_777_777), .. signal.AsSpan(77_780_777)], output);
        string verdict = output.ToArray().SequenceEqual(message) ? "right" : "wrong";
        return $"| 10 MB at 1.75 dB, with 3000 samples dropped | {report} The bytes are {verdict}. |";
    }

    private static string MessagesInNoise()
    {
        int messages = 0;
        MessageReceiver receiver = new MessageCodec(Code, new() { Search = true }).CreateReceiver(
            SignalFormat.Float32,
            Stream.Null,
            _ => messages++
        );
        for (int piece = 0; (long)piece * Piece < 100_000_000; piece++)
        {
            receiver.Write(Noise(Piece, piece));
        }

        receiver.Finish();
        return $"| Messages taken from 10⁸ samples of noise | {messages} |";
    }
}
