using ChamberLab.Lims.Alarms;

namespace ChamberLab.Worker.Hosting;

internal static class WebHost
{
    public static WebApplication Build(string urls, Lab lab, JobRunner jobs)
    {
        // The empty builder reads no settings from the working folder or the environment.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrel().UseUrls(urls);
        builder.Services.AddRouting().AddSystemd().AddHostedService(_ => jobs);
        var app = builder.Build();

        // The service's own health. A chamber out of band is the lab's trouble, and a restart would not mend it.
        app.MapGet("/healthz", () => lab.Alarms.Active.Any(alarm => alarm.Key.Kind is AlarmKind.Database or AlarmKind.Service)
            ? Results.Text("Unhealthy", statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Text("Healthy"));
        return app;
    }
}
