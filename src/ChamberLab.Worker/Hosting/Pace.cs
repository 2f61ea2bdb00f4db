namespace ChamberLab.Worker.Hosting;

/// <summary>How often the service's own jobs run. Devices have their own intervals.</summary>
/// <param name="Recording">Between batches to the spool.</param>
/// <param name="Housekeeping">Between batches to the database, and looks at runs, GC folders and messages to send.</param>
internal sealed record Pace(TimeSpan Recording, TimeSpan Housekeeping)
{
    public static Pace Live { get; } = new(TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(2));
}
