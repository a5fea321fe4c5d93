using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace MeraGen.Tool.Tests;

/// <summary>An array in NumPy's format, written and read without the tool's code.</summary>
internal sealed record Npy(string Type, string Shape, byte[] Data, bool IsByColumns = false)
{
    public static Npy Of<T>(string type, T[][] rows, bool isByColumns = false)
        where T : unmanaged
    {
        T[] values = isByColumns
            ? [.. rows[0].SelectMany((_, column) => rows.Select(row => row[column]))]
            : [.. rows.SelectMany(row => row)];
        byte[] data = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        data = type[0] == '>' ? [.. data.Chunk(data.Length / values.Length).SelectMany(Enumerable.Reverse)] : data;
        return new(type, $"{rows.Length}, {rows[0].Length}", data, isByColumns);
    }

    public static Npy Parse(byte[] file)
    {
        int start = 10 + BitConverter.ToUInt16(file, 8);
        string text = Encoding.ASCII.GetString(file, 10, start - 10);
        Match header = Regex.Match(text, @"^\{'descr': '(.*)', 'fortran_order': False, 'shape': \((.*)\), \} *\n$");
        Assert.True(header.Success, text);
        return new(header.Groups[1].Value, header.Groups[2].Value, file[start..]);
    }

    public static Npy Load(string path) => Parse(File.ReadAllBytes(path));

    public T[] Values<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Data).ToArray();

    public byte[] ToFile()
    {
        string text = $"{{'descr': '{Type}', 'fortran_order': {IsByColumns}, 'shape': ({Shape}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)text.Length, 0, .. Encoding.ASCII.GetBytes(text), .. Data];
    }
}
