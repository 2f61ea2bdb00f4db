using ChamberLab.Lims.Users;

namespace ChamberLab.Worker.Requests;

[Request("library withdraw", Role.Analyst, "Takes an entry out of use. It stays on record.", "3 --reason \"The product was reformulated\"")]
internal sealed record WithdrawMaterial([Subject] long Entry, string Reason) : IRequest
{
    public Done Apply(Desk desk)
    {
        desk.Records.Library.Withdraw(Entry, Reason);
        return $"Entry {Entry} is withdrawn.";
    }
}
