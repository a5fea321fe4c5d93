using System.Runtime.InteropServices;

namespace MeraGen.Lanes;

// Sizes as types: sizeof of a type argument is a constant to the JIT, with nothing to inline.
[StructLayout(LayoutKind.Sequential, Size = 2)]
internal struct B2;

[StructLayout(LayoutKind.Sequential, Size = 4)]
internal struct B4;

[StructLayout(LayoutKind.Sequential, Size = 8)]
internal struct B8;

[StructLayout(LayoutKind.Sequential, Size = 16)]
internal struct B16;

[StructLayout(LayoutKind.Sequential, Size = 32)]
internal struct B32;

[StructLayout(LayoutKind.Sequential, Size = 64)]
internal struct B64;

[StructLayout(LayoutKind.Sequential, Size = 128)]
internal struct B128;

[StructLayout(LayoutKind.Sequential, Size = 256)]
internal struct B256;

[StructLayout(LayoutKind.Sequential, Size = 512)]
internal struct B512;

[StructLayout(LayoutKind.Sequential, Size = 1024)]
internal struct B1024;

[StructLayout(LayoutKind.Sequential, Size = 2048)]
internal struct B2048;

[StructLayout(LayoutKind.Sequential, Size = 4096)]
internal struct B4096;

[StructLayout(LayoutKind.Sequential, Size = 8192)]
internal struct B8192;
