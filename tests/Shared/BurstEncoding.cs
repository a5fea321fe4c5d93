namespace MeraGen.Tests;

internal static class BurstEncoding
{
    public static byte[] Encoded(this DatagramCodec codec, byte[] payload, CodeRate rate)
    {
        byte[] burst = new byte[codec.BurstBytes(payload.Length, rate)];
        Assert.Equal(burst.Length, codec.Encode(payload, rate, burst));
        return burst;
    }
}
