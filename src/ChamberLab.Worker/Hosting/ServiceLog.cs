using ChamberLab.Analysis.Text;
using ChamberLab.Worker.Commands;

namespace ChamberLab.Worker.Hosting;

/// <summary>What the service tells its operator, a line at a time, by the lab's clock.</summary>
internal sealed class ServiceLog(TextWriter writer, TimeProvider clock, TimeZoneInfo zone)
{
    private readonly TextWriter writer = TextWriter.Synchronized(writer);

    public void Write(string message) => writer.WriteLine($"{Figures.Clock(clock.GetUtcNow(), zone)}  {Terminal.OneLine(message)}");
}
