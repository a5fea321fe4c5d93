namespace MeraGen.Tool.Codecs;

/// <summary>Decodes a batch with a verdict for each frame. Without a CRC, every frame passes.</summary>
internal static class Batches
{
    public static void DecodeAll(
        this ICodec codec,
        ReadOnlySpan<sbyte> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace
    )
    {
        if (codec is ICheckedCodec withCrc)
        {
            withCrc.TryDecodeBatch(llrs, messages, valid, workspace);
            return;
        }

        codec.DecodeBatch(llrs, messages, workspace);
        valid.Fill(true);
    }

    public static void DecodeAll(
        this ICodec codec,
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace
    )
    {
        if (codec is ICheckedCodec withCrc)
        {
            withCrc.TryDecodeBatch(llrs, messages, valid, workspace);
            return;
        }

        codec.DecodeBatch(llrs, messages, workspace);
        valid.Fill(true);
    }
}
