using MeraGen;
using MeraGen.Benchmarks;

// Arguments name the groups to run. The AFF3CT variable names the peer's binary, and MATRICES the folder of
// its LDPC codes.
Scenario[] chosen = [.. Scenario.All.Where(scenario => IsChosen(scenario.Group))];
string matrices = Environment.GetEnvironmentVariable("MATRICES") ?? "";
string? binary = Environment.GetEnvironmentVariable("AFF3CT") is { Length: > 0 } path ? path : null;
string[] groups =
[
    .. Scenario.All.Select(scenario => scenario.Group).Distinct(),
    Shares.Group,
    FrameFiles.Group,
    WorstCases.Group,
    ConfidenceStudy.Group,
    MessageTrials.Group,
    DatagramStudy.Group,
    DatagramStudy.GapsGroup,
];
if (args.Except(groups).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is no group; use {string.Join(", ", groups)}.");
    return 1;
}

if (binary is not null && !File.Exists(binary))
{
    Console.Error.WriteLine($"AFF3CT is '{binary}', but there is no such file.");
    return 1;
}

string[] needed = [.. chosen.Select(scenario => scenario.LdpcMatrix).OfType<string>()];
if (binary is not null && Array.Find(needed, name => !File.Exists(Path.Combine(matrices, name))) is { } missing)
{
    Console.Error.WriteLine($"Set MATRICES to the folder that holds {missing}, from AFF3CT's configuration files.");
    return 1;
}

string peer = binary is null ? "ReferenceCodec" : "AFF3CT, in its fastest configuration";
Console.WriteLine($"One thread, vectors of {Simd.VectorBits} bits. The peer is {peer}.\n");
Console.WriteLine(chosen.Length > 0 ? Measurement.Header : "");
Dictionary<Scenario, Measurement[]> results = [];
foreach (Scenario scenario in chosen)
{
    results[scenario] = Comparison.Run(scenario, binary is null ? null : new Aff3ct(binary, matrices));
    Array.ForEach(results[scenario], Console.WriteLine);
}

if (binary is not null && IsChosen(Scenario.Picture))
{
    Console.WriteLine(Artifacts.Save("trade-off.svg", TradeOffPicture.Draw(ResultsOf(Scenario.Picture)[0])));
}

if (binary is not null && IsChosen(Scenario.ShortPicture))
{
    Measurement[][] parts = ResultsOf(Scenario.ShortPicture);
    Console.WriteLine(Artifacts.Save("short-packets.svg", ShortCodePicture.Draw(parts[0], ldpc: parts[1][0])));
}

Print(Shares.Group, Shares.Run);
Print(FrameFiles.Group, FrameFiles.Run);
Print(WorstCases.Group, WorstCases.Run);
Print(ConfidenceStudy.Group, ConfidenceStudy.Run);
Print(MessageTrials.Group, MessageTrials.Run);
Print(DatagramStudy.Group, DatagramStudy.Run);
Print(DatagramStudy.GapsGroup, DatagramStudy.RunGaps);
return 0;

Measurement[][] ResultsOf(string group) =>
    [.. chosen.Where(scenario => scenario.Group == group).Select(scenario => results[scenario])];

bool IsChosen(string group) => args.Length == 0 || args.Contains(group);

void Print(string group, Func<IEnumerable<string>> rows)
{
    if (IsChosen(group))
    {
        Console.WriteLine();
        foreach (string row in rows())
        {
            Console.WriteLine(row);
        }
    }
}
