using System.CommandLine;
using MeraGen;
using NoisyLink;

Argument<FileInfo?> file = new("FILE")
{
    Description = "The file to send. Default: the README.",
    Arity = ArgumentArity.ZeroOrOne,
};
Option<double> ebN0 = new("--ebn0") { Description = "Eb/N0 in dB.", DefaultValueFactory = _ => 2 };
Option<FileInfo?> output = new("--output") { Description = "Where to write the file, if it arrives whole." };
RootCommand command = new(
    "Sends a file through Gaussian noise with a MERA code and a polar code, each with a list of 32, and with no code."
)
{
    file,
    ebN0,
    output,
};
command.SetAction(parsed =>
{
    try
    {
        return Run(parsed.GetValue(file), parsed.GetValue(ebN0), parsed.GetValue(output));
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
});
return command.Parse(args).Invoke();

static int Run(FileInfo? file, double ebN0, FileInfo? output)
{
    if (!(Math.Abs(ebN0) <= 100))
    {
        throw new ArgumentException($"--ebn0 is {ebN0}, but must be from -100 to 100 dB.");
    }

    // The README is too short to show error rates in one go.
    int copies = file is null && output is null ? 500 : 1;
    file ??= new(Path.Combine(AppContext.BaseDirectory, "README.md"));
    Console.WriteLine(
        $"Sending {file.Name} ({file.Length} bytes){(copies > 1 ? $" {copies} times" : "")} through Gaussian "
            + $"noise at Eb/N0 = {ebN0} dB.\n"
    );

    string received = Path.GetTempFileName();
    try
    {
        Transfer mera = new(Link.Codec, ebN0);
        Transfer polar = new(PolarLink.Codec, ebN0);
        MessageReport? report = null;
        for (int copy = 0; copy < copies; copy++)
        {
            using FileStream target = File.Create(received);
            report = mera.Send(file, target);
            polar.Send(file, Stream.Null);
        }

        Console.WriteLine($"{"", -20}{"channel errors", 16}{"frames lost", 22}{"decoding", 14}");
        Print($"MERA ({Link.N}, {Link.K})", mera.Tally, $"{Throughput.Of(Link.Codec, ebN0):0} Mb/s");
        Print($"Polar ({PolarLink.N}, {PolarLink.K})", polar.Tally, $"{Throughput.Of(PolarLink.Codec, ebN0):0} Mb/s");
        Print("No code", Transfer.Uncoded(mera.Tally.Frames, Link.K, ebN0), "");
        Console.WriteLine(
            $"\nDecoding ran on one thread, with a list of up to {Link.Definition.ListSize} paths in "
                + $"{(Simd.VectorBits == 0 ? "no" : $"{Simd.VectorBits}-bit")} vectors."
        );
        if (copies == 1)
        {
            Console.WriteLine(report);
        }

        return output is null ? 0 : Keep(received, output, report!);
    }
    finally
    {
        File.Delete(received);
    }
}

static void Print(string name, Tally tally, string speed) =>
    Console.WriteLine(
        $"{name, -20}{(double)tally.WrongBits / tally.Bits, 16:0.00%}"
            + $"{$"{tally.LostFrames} of {tally.Frames}", 22}{speed, 14}"
    );

static int Keep(string received, FileInfo output, MessageReport report)
{
    if (!report.IsComplete)
    {
        Console.Error.WriteLine($"{output.Name} was not written, since parts were lost. Raise --ebn0.");
        return 1;
    }

    // Copying also serves an output that is a link or a device.
    using FileStream source = File.OpenRead(received);
    using FileStream target = output.Create();
    source.CopyTo(target);
    Console.WriteLine($"Wrote {output.Name}.");
    return 0;
}
