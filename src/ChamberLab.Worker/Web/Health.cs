using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Users;
using ChamberLab.Worker.Hosting;

namespace ChamberLab.Worker.Web;

internal sealed class Health(Lab lab)
{
    public void Map(WebApplication app)
    {
        app.MapGet("/metrics", () => "").RequireAuthorization(new NeedsAttribute(Role.Viewer));
        app.MapGet("/healthz", () => lab.Alarms.Active.Any(alarm => alarm.Key.Kind is AlarmKind.Database or AlarmKind.Service)
        ? Results.Text("Unhealthy", statusCode: StatusCodes.Status503ServiceUnavailable)
        : Results.Text("Healthy")).AllowAnonymous();
    }
}
