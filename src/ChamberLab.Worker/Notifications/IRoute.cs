namespace ChamberLab.Worker.Notifications;

/// <summary>One way to reach one contact.</summary>
internal interface IRoute
{
    /// <summary>For messages, and for the letters that wait for it: "Night shift by e-mail".</summary>
    string Name { get; }

    /// <summary>Returns once the other side has taken the letter; otherwise throws <see cref="DeliveryException"/>.</summary>
    Task SendAsync(Letter letter, CancellationToken cancel);
}

/// <param name="thisLetterOnly">The other side is there, and turned this letter down: the next may get through.</param>
internal sealed class DeliveryException(string message, bool thisLetterOnly = false) : Exception(message)
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public bool ThisLetterOnly => thisLetterOnly;
}
