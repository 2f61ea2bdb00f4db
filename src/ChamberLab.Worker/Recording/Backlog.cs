namespace ChamberLab.Worker.Recording;

/// <summary>What must go on the runs' records once the database answers. It outlasts a restart, unless the disk is full too.</summary>
internal sealed class Backlog<T>(string path)
{
    public IReadOnlyList<T> Waiting { get; private set; } = new Kept<List<T>>(path).Load() ?? [];

    public void Add(T item) => Keep([.. Waiting, item]);

    public void RemoveFirst() => Keep([.. Waiting.Skip(1)]);

    public void Clear() => Keep([]);

    private void Keep(List<T> items)
    {
        Waiting = items;
        try
        {
            new Kept<List<T>>(path).Save(items);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The recorder raises the alarm for the spool's folder.
        }
    }
}
