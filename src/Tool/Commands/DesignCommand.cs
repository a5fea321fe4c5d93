using System.CommandLine;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Design;
using MeraGen.Tool.Files;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;
using Microsoft.CodeAnalysis.CSharp;

namespace MeraGen.Tool.Commands;

internal sealed class DesignCommand : ToolCommand
{
    private const long DefaultBits = 1L << 27;
    private const long MostDefaultBits = 1L << 33;
    private const int ErrorsToSee = 100;

    private readonly CodeFlags code = new();
    private readonly Option<DesignMethod?> method = Flags.Choice<DesignMethod>(
        "--method",
        "Default erasure, and montecarlo for awgn and bsc."
    );
    private readonly Option<ChannelKind?> channel = Flags.Choice<ChannelKind>(
        "--channel",
        "The channel to design for and to bound the error rate on."
    );
    private readonly Option<double?> point = Flags.Real("--point", "Its Eb/N0 in dB, or its probability.");
    private readonly Option<double?> targetFer = Flags.Share(
        "--target-fer",
        "Find the largest K whose bound is at most this."
    );
    private readonly Option<long?> frames = Flags.Count(
        "--frames",
        "Frames for Monte Carlo. Default 2^27/N, or enough to see 100 errors at the target.",
        1,
        Numbers.MostFrames
    );
    private readonly Option<long?> seed = Flags.Seed();
    private readonly Option<long?> threads = Flags.Threads();
    private readonly Option<string?> output = Flags.Output("A .pc file for the reliability order.");
    private readonly Option<bool> force = Flags.Force();

    public DesignCommand(Terminal terminal)
        : base("design", "Choose a frozen set, or the largest K for a channel and an error rate.", terminal) =>
        AddAll([.. code.WithoutFrozenSet, method, channel, point, targetFer, frames, seed, threads, output, force]);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        (ChannelKind Kind, double Point)? target = ReadChannel(parsed);
        UserError.ThrowIf(
            target?.Kind == ChannelKind.Rayleigh,
            "design does not take fading; design for awgn, and check with simulate --channel rayleigh."
        );
        CodeOptions options = code.ReadUnchecked(parsed);
        DesignMethod chosen = parsed.GetValue(method)
            ?? (
                target is { Kind: not ChannelKind.Bec } && options.DesignProbability is null
                    ? DesignMethod.MonteCarlo
                    : DesignMethod.Erasure
            );
        options.Construction = chosen == DesignMethod.DryRun ? ConstructionMethod.DryRun : default;
        double? goal = parsed.GetValue(targetFer);
        UserError.ThrowIf(
            chosen == DesignMethod.MonteCarlo && target is null,
            "--method montecarlo needs --channel and --point."
        );
        UserError.ThrowIf(goal is not null && options.K is not null, "--target-fer finds K, so leave --k out.");
        options.K = goal is null ? options.K : 1;
        CodeFlags.Checked(options);

        bool samples = target is { Kind: not ChannelKind.Bec };
        double needed = samples && goal is not null ? ErrorsToSee / goal.Value : 0;
        UserError.ThrowIf(
            parsed.GetValue(frames) is null && needed * options.N > MostDefaultBits,
            $"--target-fer {goal} takes about {needed:0} frames for each K that is tried; give --frames to go ahead."
        );
        UserError.ThrowIf(
            parsed.GetValue(frames) < needed / 10,
            $"--frames is too small to see an error rate of {goal}; use at least {needed / 10:0}."
        );
        long count = parsed.GetValue(frames)
            ?? (long)Math.Max(needed, DefaultBits / options.N / (goal is null ? 1 : 4));
        OutputFile? file = parsed.GetValue(output) is { } path ? OutputFile.Claim(path, parsed.GetValue(force)) : null;

        Designer designer = new(
            options,
            chosen,
            target,
            count,
            parsed.GetValue(seed) ?? 1,
            (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount,
            cancellation
        );
        Proposal proposal = goal is { } rate ? designer.Largest(rate) : designer.For(CodeRules.MessageBits(options));
        file?.Write(OrderFile(proposal));
        Print(options, chosen, proposal, isDefault: target is null && options.DesignProbability is null, goal, file);
    }

    /// <summary>AFF3CT's format: N, a channel, its σ or probability, and the positions, most reliable first.</summary>
    private static string OrderFile(Proposal proposal)
    {
        double noise = proposal.Channel.Kind == ChannelKind.Awgn ? proposal.Channel.Sigma : proposal.Channel.Point;
        return $"{proposal.Order.Count}\n{Names.Of(proposal.Channel.Kind)}\n{noise}\n{string.Join(' ', proposal.Order)}\n";
    }

    private (ChannelKind Kind, double Point)? ReadChannel(ParseResult parsed)
    {
        ChannelKind kind = parsed.GetValue(channel) ?? default;
        if (parsed.GetValue(point) is not { } value)
        {
            UserError.ThrowIf(parsed.GetValue(channel) is not null, "--channel needs --point.");
            return null;
        }

        string? problem = Channels.Refuse(kind, value)
            ?? (
                kind != ChannelKind.Awgn && value is 0 or 1
                    ? $"at a probability of {value}, all positions are alike"
                    : null
            );
        return problem is null ? (kind, value) : throw new UserError($"--point: {problem}.", isUsage: true);
    }

    private void Print(
        CodeOptions options,
        DesignMethod chosen,
        Proposal proposal,
        bool isDefault,
        double? goal,
        OutputFile? file
    )
    {
        (options.K, options.Construction, options.DesignProbability) = (proposal.K, default, null);
        options.Frozen = [.. proposal.Order.Skip(CodeRules.PayloadBits(options))];
        CodeDefinition definition = new(options);
        string probability = $"DesignProbability = {proposal.Probability}";
        string declaration = chosen switch
        {
            DesignMethod.Erasure => DeclarationText.Write(definition, isDefault ? [] : [probability]),
            DesignMethod.DryRun => DeclarationText.Write(
                definition,
                "Construction = ConstructionMethod.DryRun",
                probability
            ),
            _ when file is not null => DeclarationText.Write(
                definition,
                "FrozenFile = " + SymbolDisplay.FormatLiteral(Path.GetFileName(file.Path), quote: true)
            ),
            _ => DeclarationText.WithFrozenSet(definition),
        };

        TextWriter text = Terminal.Out;
        if (goal is not null)
        {
            text.WriteLine($"The largest K with a frame error rate of at most {goal} is {proposal.K}.");
        }

        string bound = proposal is { Bound: 0, Frames: { } seen }
            ? $"below about {ResultWriter.Rate(3.0 / seen)}"
            : "at most " + ResultWriter.Rate(Math.Min(1, proposal.Bound));
        text.WriteLine(
            $"Frame error rate with one path, for {proposal.Channel}: {bound} ({(proposal.Frames is { } count ? $"union bound, estimated from {count} frames" : "exact union bound")})."
        );
        if (file is not null)
        {
            text.WriteLine(
                $"Wrote the reliability order to {file.Path}. To use it as FrozenFile, add it to the project's AdditionalFiles."
            );
            text.WriteLine(
                options.Family == CodeFamily.Mera
                    ? "It suits only the MERA family, which AFF3CT does not have; add --family polar for an order that does there."
                : options.N != definition.Size
                    ? $"AFF3CT cannot read it: for N = {options.N} it needs an order of {definition.Size} positions, which it shortens in its own way."
                : "It suits only the polar family. AFF3CT reads it with --enc-fb-gen-method FILE and --enc-fb-awgn-path."
            );
        }

        text.WriteLine($"\n{declaration}\npublic partial class Link;");
    }
}
