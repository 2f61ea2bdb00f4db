namespace ChamberLab.Lims.Database;

public static class OwnersOnly
{
    /// <summary>A file that no other user may read. Windows goes by the folder's permissions.</summary>
    public static FileStream Create(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new(path, options);
    }
}
