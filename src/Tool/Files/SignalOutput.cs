namespace MeraGen.Tool.Files;

/// <summary>The format of the samples that a command sends, and the file around them, unless they are raw.</summary>
internal sealed record SignalOutput(SignalFormat Format, ISampleFile? File)
{
    /// <summary>Returns true, since a signal that was written to its end is always kept.</summary>
    public async Task<bool> WriteAsync(Stream signal, Func<Task> writeSamples)
    {
        long start = signal.CanSeek ? signal.Position : 0;
        signal.Write(File?.Header(sampleBytes: null));
        long first = signal.CanSeek ? signal.Position : 0;
        await writeSamples();
        if (File is not null && signal.CanSeek)
        {
            long sampleBytes = signal.Position - first;
            signal.Write(File.Trailer(sampleBytes));
            signal.Position = start;
            signal.Write(File.Header(sampleBytes));
        }

        return true;
    }
}
