using ChamberLab.Analysis.Text;
using ChamberLab.Instruments;
using ChamberLab.Instruments.Transports;

namespace ChamberLab.Worker.Notifications;

internal sealed class MqttRoute(string name, Settings settings, string home) : IRoute
{
    private readonly MqttBroker broker = new(settings.Allow([.. MqttBroker.Keys, "topic"]), home);
    private readonly string topic = settings["topic"].Parsed(MqttBroker.Topic);

    public string Name => name;

    public async Task SendAsync(Letter letter, CancellationToken cancel)
    {
        try
        {
            await broker.PublishAsync(topic, letter.Json, cancel);
        }
        catch (DeviceException error)
        {
            throw new DeliveryException(error.Message);
        }
    }
}
