namespace ChamberLab.Worker.Hosting;

internal static class WholeFile
{
    /// <summary>After a crash the file is either as it was or complete.</summary>
    public static void Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var file = File.Create($"{path}.part"))
        {
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }

        File.Move($"{path}.part", path, overwrite: true);
    }
}
