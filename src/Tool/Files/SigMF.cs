using System.Text.Json;
using System.Text.RegularExpressions;
using MeraGen.Samples;

namespace MeraGen.Tool.Files;

/// <summary>A SigMF recording: raw samples in one file, which the JSON in another describes.</summary>
internal sealed partial class SigMF
{
    private const string MetaExtension = ".sigmf-meta";
    private const string DataExtension = ".sigmf-data";
    private const int MostCharacters = 64 << 20;

    private readonly string metaPath;
    private readonly SampleFormat[] formats;
    private readonly long leadBytes;
    private readonly long trailerBytes;

    private SigMF(string metaPath, JsonElement root)
    {
        this.metaPath = metaPath;
        JsonElement global = Field(root, "global", JsonValueKind.Object) ?? throw Broken("it has no global object");
        string? dataset = Field(global, "core:dataset", JsonValueKind.String)?.GetString();
        DataPath = dataset is null
            ? Path.ChangeExtension(metaPath, DataExtension)
            : Path.Combine(Path.GetDirectoryName(metaPath)!, Path.GetFileName(dataset));
        formats = FormatsOf(global);
        trailerBytes = Count(global, "core:trailing_bytes") ?? 0;

        IEnumerable<JsonElement> captures = Field(root, "captures", JsonValueKind.Array)?.EnumerateArray().ToArray()
            ?? [];
        long[] headers = [.. captures.Select(capture => Count(capture, "core:header_bytes") ?? 0)];
        leadBytes = headers.FirstOrDefault();
        UserError.ThrowIf(
            headers.Skip(1).Any(bytes => bytes > 0),
            $"{metaPath}: headers lie between the samples of this recording; save it without them."
        );
    }

    public string DataPath { get; }

    /// <summary>The recording that either file's name stands for. Samples that lie alone are just raw ones.</summary>
    public static SigMF? Of(string? path)
    {
        string? extension = Path.GetExtension(path);
        string? metaPath = Path.ChangeExtension(path, MetaExtension);
        if (extension != MetaExtension && !(extension == DataExtension && File.Exists(metaPath)))
        {
            return null;
        }

        try
        {
            JsonDocumentOptions lenient = new() { AllowTrailingCommas = true };
            using JsonDocument document = JsonDocument.Parse(InputFile.ReadText(metaPath!, MostCharacters), lenient);
            return new(metaPath!, document.RootElement);
        }
        catch (JsonException error)
        {
            throw new UserError($"{metaPath}: this is no SigMF file, since line {error.LineNumber + 1} is not JSON.");
        }
    }

    public FileHeader HeaderFor(Stream data)
    {
        long? sampleBytes =
            data.CanSeek && trailerBytes > 0 ? Math.Max(0, data.Length - leadBytes - trailerBytes) : null;
        SampleLayout layout = new(default, sampleBytes) { LeadBytes = leadBytes, TrailerBytes = trailerBytes };
        return new("SigMF", 0, Array.ConvertAll(formats, format => layout with { Format = format }));
    }

    [GeneratedRegex(@"\A[rc]([iu]8(_[lb]e)?|([iu]16|[iuf]32|f64)_[lb]e)\z")]
    private static partial Regex DataType();

    private SampleFormat[] FormatsOf(JsonElement global)
    {
        string type = Field(global, "core:datatype", JsonValueKind.String)?.GetString()
            ?? throw Broken("it gives no core:datatype");
        UserError.ThrowIf(
            !DataType().IsMatch(type),
            $"{metaPath}: core:datatype is '{type[..Math.Min(type.Length, 16)]}', which is none of SigMF's, such as cf32_le."
        );
        ValueKind kind = type[1] switch
        {
            'i' => ValueKind.Signed,
            'u' => ValueKind.Unsigned,
            _ => ValueKind.Float,
        };
        int bytes = int.Parse(type[2..].Split('_')[0], provider: null) / 8;
        SampleFormat value = new(kind, bytes)
        {
            IsBigEndian = bytes > 1 && type.EndsWith("_be", StringComparison.Ordinal),
        };
        return (type[0], Count(global, "core:num_channels") ?? 1) switch
        {
            ('r', 1) => [value],
            ('c', 1) or ('r', 2) => value.EitherChannel(),
            (_, var channels) => throw new UserError(
                $"{metaPath}: the recording has {channels} channels; save the one that holds the signal alone."
            ),
        };
    }

    private long? Count(JsonElement parent, string name) =>
        Field(parent, name, JsonValueKind.Number) is not { } number ? null
        : number.TryGetInt64(out long count) && count >= 0 ? count
        : throw Broken($"its {name} is no count");

    private JsonElement? Field(JsonElement parent, string name, JsonValueKind kind)
    {
        if (parent.ValueKind != JsonValueKind.Object || !parent.TryGetProperty(name, out JsonElement field))
        {
            return null;
        }

        return field.ValueKind == kind ? field : throw Broken($"its {name} is no {kind.ToString().ToLowerInvariant()}");
    }

    private UserError Broken(string cause) => new($"{metaPath}: the SigMF file is broken, since {cause}.");
}
