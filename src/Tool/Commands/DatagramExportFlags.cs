using System.CommandLine;
using MeraGen.Tool.Export;

namespace MeraGen.Tool.Commands;

/// <summary>The flags with which <c>export</c> writes datagrams in place of one code.</summary>
internal sealed class DatagramExportFlags
{
    private const int DefaultBytes = 64;
    private const int DefaultListSize = 8;

    private readonly Option<bool> datagrams = Flags.Switch(
        "--datagrams",
        $"Write datagrams in place of one code. Of a code's flags they take --crc, 16 by default, and --list-size, {DefaultListSize} by default."
    );
    private readonly Option<long?> maxBytes = Flags.Count(
        "--max-bytes",
        $"The longest payload of a datagram. Default {DefaultBytes}.",
        1,
        DatagramCodec.MaxPayloadBytes
    );
    private readonly Option<CodeRate?> lowestRate = Flags.Rate("--lowest-rate", "The lowest rate of a datagram");
    private readonly Option<bool> marker = Flags.Switch("--marker", "Start each burst with the marker.");

    public IEnumerable<Option> All => [datagrams, maxBytes, lowestRate, marker];

    /// <summary>Null if a code is to be exported.</summary>
    public DatagramLimits? Read(ParseResult parsed, CodeFlags code)
    {
        if (!parsed.GetValue(datagrams))
        {
            Refuse(parsed, [maxBytes, lowestRate, marker], "is about datagrams; add --datagrams, or leave it out");
            return null;
        }

        Refuse(
            parsed,
            code.All.Except([code.Crc, code.ListSize]),
            "describes one code, but each datagram has its own; leave it out"
        );
        DatagramOptions options = DatagramCommand.Checked(
            parsed.GetValue(code.Crc),
            parsed.GetValue(code.ListSize) ?? DefaultListSize
        );
        UserError.ThrowIf(
            options.ListSize > CList.MostPaths,
            $"--list-size is {options.ListSize}, but the C's workspace holds {CList.MostPaths} paths at most; use --list-size {CList.MostPaths}."
        );
        return new(
            (int?)parsed.GetValue(maxBytes) ?? DefaultBytes,
            parsed.GetValue(lowestRate) ?? CodeRate.Half,
            options.ListSize,
            options.Crc,
            parsed.GetValue(marker)
        );
    }

    private static void Refuse(ParseResult parsed, IEnumerable<Option> options, string reason)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UserError($"{given.Name} {reason}.", isUsage: true);
        }
    }
}
