using System.Runtime.InteropServices;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// A float at its true scale. Decoders treat it as a float, and also give each frame a confidence. As a type, it keeps
/// that code out of every other decoder, and lets a trimmer remove it.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = sizeof(float))]
internal struct TrueLlr;
