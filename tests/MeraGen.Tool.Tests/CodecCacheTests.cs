using MeraGen.Tool.Codecs;

namespace MeraGen.Tool.Tests;

public class CodecCacheTests : ToolTest
{
    private static readonly CodeOptions Small = new() { N = 8 };

    [Fact]
    public void ASecondRunTakesTheFirstOnesCodec()
    {
        Variables["MERAGEN_CACHE"] = At("cache");
        byte[] signal = Succeed("encode --n 64", [7]).Piped;
        byte[] entry = File.ReadAllBytes(Entries().Single());
        Assert.Equal([7], Succeed("decode --n 64", signal).Piped);

        // Each compilation has a name of its own, so a second one would differ.
        Assert.Equal(entry, File.ReadAllBytes(Entries().Single()));
        Assert.NotEqual(signal, Succeed("encode --n 64 --family polar", [7]).Piped);
        Assert.Equal(2, Entries().Length);
    }

    [Fact]
    public void EveryOptionIsInTheKey() => Assert.All(typeof(CodeOptions).GetProperties(), property =>
        {
            CodeOptions changed = new() { N = 8 };
            var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(
                changed,
                type.IsEnum ? Enum.ToObject(type, 1)
                    : type.IsInterface ? Array.Empty<int>()
                    : Convert.ChangeType(4, type, null)
            );
            Assert.NotEqual(CodecCache.KeyOf(Small), CodecCache.KeyOf(changed));
        });

    [Fact]
    public void ADamagedEntryIsReplaced()
    {
        CodecCache cache = new(At("cache"));
        cache.Get(new() { N = 4 }, default);
        byte[] ofAnotherCode = File.ReadAllBytes(Entries().Single());
        File.Delete(Entries().Single());
        cache.Get(Small, default);
        byte[] sound = File.ReadAllBytes(Entries().Single());
        byte[] flipped = [.. sound];
        flipped[^900] ^= 1;
        Assert.All(
            [
                [],
                sound[..999],
                flipped,
                ofAnotherCode,
            ],
            (byte[] damaged) =>
            {
                File.WriteAllBytes(Entries().Single(), damaged);
                Assert.Equal(8, cache.Get(Small, default).Definition.N);
                Assert.NotEqual(damaged, File.ReadAllBytes(Entries().Single()));
            }
        );
    }

    [Fact]
    public void AFolderThatCannotBeMadeOnlyCostsTime()
    {
        File.WriteAllText(At("file"), "kept");
        Assert.Equal(8, new CodecCache(At("file/cache")).Get(Small, default).Definition.N);
        Assert.Equal("kept", File.ReadAllText(At("file")));
    }

    [Fact]
    public void ManyMayStartAtOnce()
    {
        Parallel.For(0, 6, new() { MaxDegreeOfParallelism = 6 }, _ =>
            Assert.Equal(8, new CodecCache(At("cache")).Get(Small, default).Definition.N)
        );
        Assert.Single(Entries());
    }

    [Fact]
    public void WhatWasUsedLongestAgoGoesFirst()
    {
        Directory.CreateDirectory(At("cache"));
        foreach (
            var (name, hours) in new[]
            {
                ("old.codec", 3),
                ("recent.codec", 2),
                ("notes.txt", 9),
                ("a.codec.1.tmp", 9),
                ("b.codec.2.tmp", 0),
            }
        )
        {
            File.WriteAllBytes(At("cache/" + name), new byte[600_000]);
            File.SetLastWriteTimeUtc(At("cache/" + name), DateTime.UtcNow.AddHours(-hours));
        }

        new CodecCache(At("cache"), mostBytes: 1_000_000).Get(Small, default);
        string[] kept =
        [
            "recent.codec",
            "notes.txt",
            "b.codec.2.tmp",
            Convert.ToHexStringLower(CodecCache.KeyOf(Small)) + ".codec",
        ];
        Assert.Equal(kept.Order(), Entries().Select(Path.GetFileName).Order());
    }

    private string[] Entries() => Directory.GetFiles(At("cache"));
}
