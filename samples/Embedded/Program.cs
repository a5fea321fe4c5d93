using Embedded;
using MeraGen;

const int StackBytes = 128 * 1024;

Radio radio = new();
Thread thread = new(radio.Run, StackBytes);
thread.Start();
thread.Join();

Console.WriteLine(
    $"Delivered {radio.Delivered} of {Radio.Frames} frames, {radio.Wrong} of them wrong, "
        + $"on a stack of {StackBytes / 1024} kB."
);
Console.WriteLine(
    $"Allocated {radio.Allocated} bytes. Decoding took {radio.Decoding.TotalMicroseconds / Radio.Frames:0.0} µs a "
        + $"frame, with vectors of {Simd.VectorBits} bits."
);

// The JIT allocates for itself while it compiles the first call.
bool isNative = System.Runtime.JitInfo.GetCompiledMethodCount() == 0;
return (radio.Allocated == 0 || !isNative) && radio.Wrong == 0 && radio.Delivered > 0.99 * Radio.Frames ? 0 : 1;
