namespace ChamberLab.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(params string[] parts) => Path.Combine([Root, .. parts]);

    public static string Fixture(string name) => File("tests", "ChamberLab.Tests", "Fixtures", name);

    /// <summary>A real instrument's export. These may not be copied here, so the test is skipped where they are absent.</summary>
    public static string RealExport(string path)
    {
        var file = Path.Combine(Environment.GetEnvironmentVariable("CHAMBERLAB_TEST_GC_EXPORTS") ?? File("..", "shared", "gc"), path);
        Skip.IfNot(Path.Exists(file), "The collection of real GC exports is not here.");
        return file;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Path.Exists(Path.Combine(folder.FullName, "ChamberLab.sln")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
