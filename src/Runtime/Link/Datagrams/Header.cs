using System.Globalization;

namespace MeraGen.Datagrams;

/// <summary>What the header of a burst says. docs/datagram-format.md defines its bits.</summary>
internal readonly record struct Header(int PayloadBytes, CodeRate Rate)
{
    public const int Rates = 6;
    public const int ShortestBytes = 6;
    public const int LongestBytes = 18;

    /// <summary>A lower rate works in more noise, which its header must stand too.</summary>
    public int Bytes => BytesAt(Rate);

    public ReadOnlySpan<byte> Word => WordsAt(Rate).Slice(PayloadBytes * Bytes, Bytes);

    public static int BytesAt(CodeRate rate) =>
        rate switch
        {
            CodeRate.Quarter => LongestBytes,
            CodeRate.Third => 12,
            _ => ShortestBytes,
        };

    /// <summary>The headers of every length, back to back.</summary>
    public static ReadOnlySpan<byte> WordsAt(CodeRate rate) => Words.OfRates[(int)rate];

    /// <summary>The longest word of the number 0, and then what each bit of a number adds to it.</summary>
    public static byte[] Basis() => Words.Basis();

    public int BodyBytes(int crcBits)
    {
        (int payload, int body) = Rate switch
        {
            CodeRate.Quarter => (1, 4),
            CodeRate.Third => (1, 3),
            CodeRate.Half => (1, 2),
            CodeRate.TwoThirds => (2, 3),
            CodeRate.ThreeQuarters => (3, 4),
            _ => (7, 8),
        };
        return ((8 * PayloadBytes + crcBits) * body + 8 * payload - 1) / (8 * payload);
    }

    /// <summary>They take 55 kB, and are made on first use.</summary>
    private static class Words
    {
        /// <summary>The word of the number 0.</summary>
        private const string Offset = "9A0C13785ABC48DA7317651862D5915A3B7A";

        /// <summary>What each bit of the number adds, from the lowest on.</summary>
        private static readonly string[] Rows =
        [
            "BA0A7E4FEC8568F2EE2E44B09B9B70A8317C",
            "19527851CBF1CAA72E9EBE19AFB2E436E819",
            "642D1218D77384C311A728E43A63AA82FFA7",
            "68F641B09AE8FEFEF8C335B6B4EE37B90B53",
            "D3E5676BD3D3C36A4E5F1EE232E7A66AF07F",
            "4162A01C159B9CFA3FBDFF7269A63A316C72",
            "DF2C91DE501085206A7370489A3B87607CDA",
            "FCB1CBB3528AB09A5A0740DF51F98495A4E0",
            "487CA19662D8975728B623E306FC6C84D481",
            "A3132D04BAB39AB9BC7ACC643C0FB5FF4359",
            "DFDDE0262716EB77937D12A685C88079AAF2",
            "F75D403551814367559EA151566411FDD3CD",
            "C5AF36E62C89D7246B47B53D7B4FC95C91D6",
        ];

        public static readonly byte[][] OfRates = [.. Enumerable.Range(0, Rates).Select(rate => At((CodeRate)rate))];

        public static byte[] Basis() => [.. Parse(Offset), .. Rows.SelectMany(Parse)];

        private static byte[] At(CodeRate rate)
        {
            int bytes = BytesAt(rate);
            byte[] offset = Parse(Offset);
            byte[][] rows = Array.ConvertAll(Rows, Parse);
            byte[] words = new byte[(BodyCodec.MostPayloadBytes + 1) * bytes];
            for (int index = 0; index < words.Length; index++)
            {
                words[index] = offset[index % bytes];
                for (int number = Rates * (index / bytes) + (int)rate; number != 0; number &= number - 1)
                {
                    words[index] ^= rows[BitCount.TrailingZeros((uint)number)][index % bytes];
                }
            }

            return words;
        }

        private static byte[] Parse(string hex) =>
            [.. Enumerable.Range(0, LongestBytes).Select(index => Convert.ToByte(hex.Substring(2 * index, 2), 16))];
    }
}
