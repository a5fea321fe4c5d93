#if NET
using System.Runtime.Intrinsics.X86;

namespace MeraGen;

/// <summary>Whether PDEP and PEXT are worth using. Before Zen 3, AMD runs them in microcode, slower than a loop.</summary>
internal static class BitInstructions
{
    private const int FamilyOfZen3 = 25;

    // The first four letters of "AuthenticAMD" and "HygonGenuine", which licenses AMD's family 23.
    private const int Amd = 0x68747541;
    private const int Hygon = 0x6F677948;

    /// <summary>Tests set it, to take either way on any processor. No result depends on it.</summary>
    public static bool AreFast { get; set; } =
        X86Base.IsSupported && AreFastOn(X86Base.CpuId(0, 0).Ebx, X86Base.CpuId(1, 0).Eax);

    /// <param name="vendor">EBX of CPUID's leaf 0.</param>
    /// <param name="signature">EAX of its leaf 1, which holds the family as the sum of two fields.</param>
    public static bool AreFastOn(int vendor, int signature) =>
        vendor is not (Amd or Hygon) || (signature >> 8 & 0xF) + (signature >> 20 & 0xFF) >= FamilyOfZen3;
}
#endif
