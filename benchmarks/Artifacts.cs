namespace MeraGen.Benchmarks;

internal static class Artifacts
{
    /// <summary>Writes a picture, and returns a line that says where.</summary>
    public static string Save(string name, string svg)
    {
        string file = Path.Combine(Directory.CreateDirectory("artifacts").FullName, name);
        File.WriteAllText(file, svg);
        return $"\nWrote {file}.";
    }
}
