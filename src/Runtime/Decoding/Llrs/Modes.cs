using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// What a caller gives and wants. A mode is a struct, so the JIT compiles each decoder with the others' branches
/// folded away, and a trimmer can remove their code.
/// </summary>
internal interface IInput
{
    /// <summary>Whether the LLRs are signed bytes, or else floats.</summary>
    bool IsBytes { get; }

    /// <summary>Whether the LLRs are at their true scale, and each frame gets a confidence.</summary>
    bool WantsConfidence { get; }
}

/// <summary>LLRs of <see cref="sbyte"/> or <see cref="float"/>, for which only the message is wanted.</summary>
internal readonly struct Plain<TLlr> : IInput
{
    public bool IsBytes
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(TLlr) == typeof(sbyte);
    }

    public bool WantsConfidence => false;
}

internal readonly struct Weighed : IInput
{
    public bool IsBytes => false;

    public bool WantsConfidence => true;
}

/// <summary>Names the types in which a decoder computes. The fourth is 16 bits, which hold bytes unscaled.</summary>
internal static class Costs<T>
{
    /// <summary>Bytes, for which each frame is scaled down.</summary>
    public static bool AreScaledBytes
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(byte);
    }

    public static bool AreFloats
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(float);
    }

    /// <summary>Doubles, which only the exact metric takes.</summary>
    public static bool AreExact
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(double);
    }
}
