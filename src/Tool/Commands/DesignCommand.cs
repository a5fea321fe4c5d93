using System.CommandLine;
using MeraGen.Tool.Design;
using MeraGen.Tool.Files;
using MeraGen.Tool.Results;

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
        bool needsSampling = target is { Kind: not ChannelKind.Bec };
        double? goal = parsed.GetValue(targetFer);
        CodeOptions options = code.ReadUnchecked(parsed);
        DesignMethod chosen = parsed.GetValue(method) ?? DefaultMethodFor(options, needsSampling);
        UserError.ThrowIf(
            chosen == DesignMethod.MonteCarlo && target is null,
            "--method montecarlo needs --channel and --point."
        );
        CompleteAndCheck(options, chosen, goal);

        long frameCount = ChooseFrames(parsed.GetValue(frames), options.N, goal, needsSampling);
        int threadCount = (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount;
        OutputFile? file = parsed.GetValue(output) is { } path ? OutputFile.Claim(path, parsed.GetValue(force)) : null;

        Designer designer = new(
            options,
            chosen,
            target,
            frameCount,
            parsed.GetValue(seed) ?? 1,
            threadCount,
            cancellation
        );
        Proposal proposal = goal is { } rate ? designer.Largest(rate) : designer.For(CodeRules.MessageBits(options));
        file?.Write(OrderFile(proposal));

        bool isDefaultRule = target is null && options.DesignProbability is null;
        new DesignReport(options, chosen, proposal, isDefaultRule, file?.Path).Write(Terminal.Out, goal);
    }

    private static DesignMethod DefaultMethodFor(CodeOptions options, bool needsSampling) =>
        needsSampling && options.DesignProbability is null ? DesignMethod.MonteCarlo : DesignMethod.Erasure;

    private static void CompleteAndCheck(CodeOptions options, DesignMethod chosen, double? goal)
    {
        options.Construction = chosen == DesignMethod.DryRun ? ConstructionMethod.DryRun : ConstructionMethod.Erasure;
        if (goal is not null)
        {
            UserError.ThrowIf(options.K is not null, "--target-fer finds K, so leave --k out.");

            // Until K is found, the smallest stands in for it.
            options.K = 1;
        }

        CodeFlags.Checked(options);
    }

    /// <summary>The frames to sample for each K: those that are given, or enough to see the goal.</summary>
    private static long ChooseFrames(long? given, int n, double? goal, bool needsSampling)
    {
        double needed = needsSampling && goal is not null ? ErrorsToSee / goal.Value : 0;
        if (given is { } count)
        {
            UserError.ThrowIf(
                count < needed / 10,
                $"--frames is too small to see an error rate of {goal}; use at least {needed / 10:0}."
            );
            return count;
        }

        UserError.ThrowIf(
            needed * n > MostDefaultBits,
            $"--target-fer {goal} takes about {needed:0} frames for each K that is tried; give --frames to go ahead."
        );

        // A search tries several K, so each gets less.
        long usual = DefaultBits / n / (goal is null ? 1 : 4);
        return (long)Math.Max(needed, usual);
    }

    /// <summary>AFF3CT's format: N, a channel, its σ or probability, and the positions, most reliable first.</summary>
    private static string OrderFile(Proposal proposal)
    {
        double noise = proposal.Channel.Kind == ChannelKind.Awgn ? proposal.Channel.Sigma : proposal.Channel.Point;
        string order = string.Join(' ', proposal.Order);
        return $"{proposal.Order.Count}\n{Names.Of(proposal.Channel.Kind)}\n{noise}\n{order}\n";
    }

    private (ChannelKind Kind, double Point)? ReadChannel(ParseResult parsed)
    {
        ChannelKind kind = parsed.GetValue(channel) ?? default;
        if (parsed.GetValue(point) is not { } value)
        {
            UserError.ThrowIf(parsed.GetValue(channel) is not null, "--channel needs --point.");
            return null;
        }

        string? problem = Channels.Refuse(kind, value);
        if (!Channels.HasSymbols(kind) && value is 0 or 1)
        {
            problem ??= $"at a probability of {value}, all positions are alike";
        }

        if (problem is not null)
        {
            throw new UserError($"--point: {problem}.", isUsage: true);
        }

        UserError.ThrowIf(
            Channels.Fades(kind),
            $"design does not take fading; design for awgn, and check with simulate --channel {Names.Of(kind)}."
        );
        return (kind, value);
    }
}
