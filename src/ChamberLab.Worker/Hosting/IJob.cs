namespace ChamberLab.Worker.Hosting;

/// <summary>Work that the service does again and again. Each job has a loop of its own, so none waits for another.</summary>
internal interface IJob
{
    /// <summary>For messages: "polling probe-1".</summary>
    string Name { get; }

    TimeSpan Interval { get; }

    Task RunAsync(CancellationToken cancel);
}
