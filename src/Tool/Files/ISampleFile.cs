namespace MeraGen.Tool.Files;

/// <summary>A kind of file that encode puts around its samples.</summary>
internal interface ISampleFile
{
    SignalFormat Format { get; }

    /// <summary>It has one length, so that it can be written again once that of the samples is known.</summary>
    byte[] Header(long? sampleBytes);

    byte[] Trailer(long sampleBytes) => [];
}
