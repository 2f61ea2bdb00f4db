using ChamberLab.Lims.Users;

namespace ChamberLab.Worker.Requests;

[Request("inbox dismiss-file", Role.Analyst, "Sets one file aside. It stays on record.", "7 --reason \"Not an export\"")]
internal sealed record DismissFile([Subject] long File, string Reason) : IRequest
{
    public Done Apply(Desk desk)
    {
        desk.Records.Inbox.DismissFile(File, Reason);
        return $"Dismissed file {File}.";
    }
}

[Request("inbox dismiss-injection", Role.Analyst, "Sets one injection aside. It stays on record.", "7 --reason \"Not a sample\"")]
internal sealed record DismissInjection([Subject] long Injection, string Reason) : IRequest
{
    public Done Apply(Desk desk)
    {
        desk.Records.Inbox.DismissInjection(Injection, Reason);
        return $"Dismissed injection {Injection}.";
    }
}

[Request("inbox assign", Role.Analyst, "Gives an injection to a sample, whatever its name and time say.", "7 12 --reason \"Name mistyped at the GC\"")]
internal sealed record AssignInjection([Subject] long Injection, [Subject] long Sample, string Reason) : IRequest
{
    public Done Apply(Desk desk)
    {
        desk.Records.Inbox.Assign(Injection, Sample, Reason);
        return desk.Records.Inbox.Injections().FirstOrDefault(one => one.Id == Injection) is { } waiting
            ? $"Assigned, and still waiting. {waiting.Reason}"
            : $"Injection {Injection} now gives the results of sample {Sample}.";
    }
}
