using System.Text.Json;
using MeraGen.Datagrams;
using MeraGen.Tests;
using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>A script for tests/Boards/datagrams.c.</summary>
internal sealed class DatagramScript(DatagramLimits limits) : Script(() => DatagramExport.Of(limits, "link"))
{
    private readonly DatagramCodec codec = new(new() { Crc = limits.Crc, Marker = limits.HasMarker });
    private readonly Random random = new(limits.MaxBytes);

    protected override string Program => "datagrams.c";

    /// <summary>The pinned bursts of up to so many bytes, in an export for each CRC with and without a marker.</summary>
    public static IEnumerable<Script> OfVectors(int maxBytes)
    {
        var rows = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Vectors", "datagrams.jsonl"))
            .Select(line => JsonDocument.Parse(line).RootElement)
            .Where(row => row.TryGetProperty("rate", out _) && Bytes(row, "payload").Length <= maxBytes);
        foreach (
            var alike in rows.GroupBy(row =>
                (Crc: row.GetProperty("crc").GetInt32(), Marker: row.GetProperty("marker").GetBoolean())
            )
        )
        {
            int longest = alike.Max(row => Bytes(row, "payload").Length);
            CrcKind crc = Enum.Parse<CrcKind>($"Crc{alike.Key.Crc}");
            DatagramScript script = new(new(Math.Max(1, longest), CodeRate.Quarter, 1, crc, alike.Key.Marker));
            foreach (JsonElement row in alike)
            {
                CodeRate rate = (CodeRate)Array.IndexOf(Names.Rates, row.GetProperty("rate").GetString());
                script.Send(Bytes(row, "payload"), rate, Bytes(row, "sent"));
            }

            yield return script;
        }

        static byte[] Bytes(JsonElement row, string name) => Convert.FromHexString(row.GetProperty(name).GetString()!);
    }

    /// <summary>Sends the lengths so far apart at every rate, and then what is past the limits.</summary>
    public DatagramScript Sending(int step)
    {
        foreach ((int length, CodeRate rate) in Headers(step))
        {
            byte[] payload = TestSignals.Contents(length, random)[length % 3];
            Send(payload, rate, codec.Encoded(payload, rate));
        }

        Send(new byte[limits.MaxBytes + 1], CodeRate.SevenEighths, []);
        Send([1], limits.LowestRate - 1, []);
        Send([1], CodeRate.SevenEighths + 1, []);
        return this;
    }

    /// <summary>Receives them with a clear header and a noisy body, and then what is past the limits.</summary>
    public DatagramScript Receiving(int step)
    {
        foreach ((int turn, Header header) in Headers(step).Index())
        {
            BodyCode body = limits.BodyOf(header);
            byte[] burst = codec.Encoded(TestSignals.Contents(header.PayloadBytes, random)[turn % 3], header.Rate);
            int start = limits.Format.BodyStart(header);
            double rate = (double)body.Code.K / body.Code.N;
            sbyte[] llrs = TestSignals.NearCapacity(burst[start..], 8 * body.BodyBytes, Math.Max(rate, 0.2), random)[
                turn % 4
            ];
            byte[]? payload = ReferenceBody.Decode(
                body,
                ReferenceBody.CodeOf(body),
                [.. llrs.Select(llr => (float)llr)]
            );
            Receive([.. Clear(burst[..start]), .. llrs, .. new sbyte[turn % 3]], payload);
        }

        byte[] longest = TestSignals.Contents(limits.MaxBytes, random)[0];
        sbyte[] whole = Clear(codec.Encoded(longest, limits.LowestRate));
        Receive(whole, longest);
        Receive(whole[..^1], null);
        Receive([], null);
        if (limits.MaxBytes < DatagramCodec.MaxPayloadBytes)
        {
            Receive(Clear(codec.Encoded([.. longest, 0], CodeRate.SevenEighths)), null);
        }

        if (limits.LowestRate > CodeRate.Quarter)
        {
            Receive(Clear(codec.Encoded([], limits.LowestRate - 1)), null);
        }

        return this;

        static sbyte[] Clear(byte[] bits) => TestSignals.Receive(bits, 8 * bits.Length, sign => sign < 0 ? -128 : 127);
    }

    public override string ToString() => string.Join(' ', limits.Flags);

    private IEnumerable<Header> Headers(int step) =>
        limits.Headers.Where(header =>
            (limits.MaxBytes - header.PayloadBytes + step - (int)header.Rate % step) % step == 0
        );

    private void Send(byte[] payload, CodeRate rate, byte[] burst)
    {
        Call('S', [(byte)rate, .. BitConverter.GetBytes(payload.Length), .. payload]);
        Expect((uint)burst.Length);
        Expect(burst);
        Expect(0);
    }

    /// <summary>A null payload is a failure.</summary>
    private void Receive(sbyte[] llrs, byte[]? payload)
    {
        Decodes = true;
        Call('R', [.. BitConverter.GetBytes(llrs.Length), .. llrs.Select(llr => (byte)llr)]);
        Expect(payload is null ? 0u : 1);
        Expect((uint)(payload?.Length ?? 0));
        Expect(payload ?? []);
        Expect(0);
        Expect(0);
    }
}
