using MeraGen.Packets;
using MeraGen.Samples;
using MeraGen.Synchronization;

namespace MeraGen.Messages;

/// <summary>Sends what is left of a stream as one message, or as one for each burst of its bytes.</summary>
internal sealed class StreamSender(
    Wire wire,
    SampleFormat format,
    double repairPercent,
    Stream signal,
    StreamAccess access
)
{
    /// <summary>The name of the first message, or null for the default.</summary>
    public uint? Name { get; init; }

    /// <summary>A pause this long ends a message, and the next takes the next name.</summary>
    public TimeSpan? Idle { get; init; }

    public async Task SendAsync(Stream message)
    {
        InputPump input = InputPump.For(message, access);
        try
        {
            uint name = Name ?? await DefaultNameAsync(input).ConfigureAwait(false);
            ArraySegment<byte> piece = await input.ReadAsync().ConfigureAwait(false);
            while (await SendOneAsync(input, piece, name).ConfigureAwait(false))
            {
                piece = await input.ReadAsync().ConfigureAwait(false);
                if (piece.Count == 0)
                {
                    return;
                }

                name = name + 1 & PacketFormat.LargestName;
            }
        }
        catch (OperationCanceledException)
        {
            await input.SuspendAsync(remains: null).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Equal messages get equal names, so that one sent again counts as a repeat. A live stream cannot be named by its
    /// contents.
    /// </summary>
    private async Task<uint> DefaultNameAsync(InputPump input)
    {
        if (!wire.Packets.HasNames)
        {
            return 0;
        }

        ContentHash? hash = Idle is null ? await input.PreviewHashAsync().ConfigureAwait(false) : null;
        return (hash ?? ContentHash.Of(Guid.NewGuid().ToByteArray())).Name;
    }

    /// <summary>Returns true if a pause ended the message, and false if the input did.</summary>
    private async Task<bool> SendOneAsync(InputPump input, ArraySegment<byte> piece, uint name)
    {
        MessageSender sender = new(wire, format, name, repairPercent);
        bool isIdle = false;
        while (piece.Count > 0)
        {
            sender.Write(piece);
            await WriteAsync(sender, hurry: false).ConfigureAwait(false);
            if (await input.IsPausedAsync().ConfigureAwait(false))
            {
                await WriteAsync(sender, hurry: true).ConfigureAwait(false);
                isIdle = Idle is { } time && !await input.ArrivesWithinAsync(time).ConfigureAwait(false);
            }

            piece = isIdle ? default : await input.ReadAsync().ConfigureAwait(false);
        }

        sender.Finish(isFollowed: isIdle);
        await WriteAsync(sender, hurry: true).ConfigureAwait(false);
        return isIdle;
    }

    private async Task WriteAsync(MessageSender sender, bool hurry)
    {
        while (sender.TryTake(hurry, out ArraySegment<byte> bytes))
        {
            await access.WriteAsync(signal, bytes).ConfigureAwait(false);
        }

        if (hurry)
        {
            await access.FlushAsync(signal).ConfigureAwait(false);
        }
    }
}
