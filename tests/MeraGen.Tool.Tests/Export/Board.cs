using System.Text.RegularExpressions;

namespace MeraGen.Tool.Tests.Export;

/// <summary>How to build for a processor of tests/Boards, and how to run the result.</summary>
internal sealed partial record Board(string Compiler, string Linking, string Runner)
{
    public const string Warnings = "-Wall -Wextra -pedantic -Wconversion -Wshadow -Wundef -Werror";

    private const string Small = "-Os -ffunction-sections -fdata-sections -Wl,--gc-sections";

    public static string Sources { get; } = Path.Combine(AppContext.BaseDirectory, "Boards");

    public static Board Host { get; } =
        new("cc -fsanitize=address,undefined -fno-sanitize-recover=all", "host.c", "env ./program");

    public static Board CortexM0 { get; } =
        new(
            $"arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb {Small}",
            "cortex-m0.c -nostartfiles -T cortex-m0.ld",
            "qemu-system-arm -M microbit -global nrf51-soc.sram-size=65536 -display none -semihosting -kernel program"
        );

    public static Board Atmega328P { get; } =
        new($"avr-gcc -mmcu=atmega328p {Small}", "atmega.c", "simavr -m atmega328p -f 16000000 program");

    /// <summary>Its flash is larger than its pointers reach, and the export's tables lie beyond them.</summary>
    public static Board FullAtmega2560 { get; } =
        new("avr-gcc -mmcu=atmega2560 -Os", "atmega.c", "simavr -m atmega2560 -f 16000000 program")
        {
            Before = "ballast.c",
        };

    public static Board BigEndian { get; } =
        new(
            "arm-none-eabi-gcc -mbig-endian -mcpu=cortex-a7 -marm -O2 -ffreestanding",
            "big-endian.c -nostdlib",
            "qemu-armeb program"
        );

    /// <summary>What is linked before the export.</summary>
    public string Before { get; init; } = "";

    /// <summary>Builds a program with the export and the script in a folder, and returns the lines of hex.</summary>
    public string[] Run(string folder, string arguments)
    {
        foreach (string file in Directory.GetFiles(Sources))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }

        Programs.Run(folder, $"{Compiler} -std=c99 {Warnings} {arguments} {Before} link.c {Linking} -o program");
        return [.. HexLine().Matches(Programs.Run(folder, Runner)).Select(match => match.Groups[1].Value)];
    }

    /// <summary>simavr colours each line, and shows its end as a period.</summary>
    [GeneratedRegex(@"^(?:\e\[\d+m)*([0-9A-F]+)\.*$", RegexOptions.Multiline)]
    private static partial Regex HexLine();
}
