using MeraGen;
using MeraGen.Benchmarks;

// Arguments name the groups to run. The AFF3CT variable names the peer's binary.
Scenario[] chosen = [.. Scenario.All.Where(scenario => args.Length == 0 || args.Contains(scenario.Group))];
string? binary = Environment.GetEnvironmentVariable("AFF3CT") is { Length: > 0 } path ? path : null;
string[] groups = [.. Scenario.All.Select(scenario => scenario.Group).Distinct(), MessageSpeeds.Group];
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

string peer = binary is null ? "ReferenceCodec" : "AFF3CT's polar codec, in its fastest configuration";
Console.WriteLine($"One thread, vectors of {Simd.VectorBits} bits. The peer is {peer}.\n");
Console.WriteLine(chosen.Length > 0 ? Measurement.Header : "");
foreach (Scenario scenario in chosen)
{
    Measurement[] results = Comparison.Run(scenario, binary is null ? null : new Aff3ct(binary));
    Array.ForEach(results, Console.WriteLine);
    if (scenario.Group == Scenario.Picture && binary is not null)
    {
        string file = Path.Combine(Directory.CreateDirectory("artifacts").FullName, "trade-off.svg");
        File.WriteAllText(file, TradeOffPicture.Draw(results));
        Console.Error.WriteLine($"Wrote {file}.");
    }
}

if (args.Length == 0 || args.Contains(MessageSpeeds.Group))
{
    Console.WriteLine("\n| Messages | Result |\n| --- | --- |");
    foreach (string row in MessageSpeeds.Run())
    {
        Console.WriteLine(row);
    }
}

return 0;
