using System.Text.Json;

namespace MeraGen.Tests;

/// <summary>Reads the files under Vectors/, in which bit strings are hex, least significant bit first.</summary>
internal static class VectorFile
{
    public static JsonElement[] Rows(string name) =>
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Vectors", name))
                .Select(line => JsonDocument.Parse(line).RootElement),
        ];

    public static int Int(this JsonElement row, string name) => row.GetProperty(name).GetInt32();

    public static byte[] Bytes(this JsonElement row, string name) =>
        Convert.FromHexString(row.GetProperty(name).GetString()!);

    public static T Choice<T>(this JsonElement row, string name)
        where T : struct, Enum =>
        row.TryGetProperty(name, out var value) ? Enum.Parse<T>(value.GetString()!, ignoreCase: true) : default;

    public static int[] Frozen(this JsonElement row) =>
        [
            .. PackedBits
                .Unpack(row.Bytes("frozen"), row.Int("n"))
                .Index()
                .Where(bit => bit.Item)
                .Select(bit => bit.Index),
        ];

    public static float[] Llrs(this JsonElement frame) =>
        [.. frame.GetProperty("llr256").EnumerateArray().Select(value => value.GetInt32() / 256f)];
}
