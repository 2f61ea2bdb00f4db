using ChamberLab.Lims.Standards;
using ChamberLab.Worker.Requests;

namespace ChamberLab.Worker.Views;

/// <summary>A method or a scheme, with its approval.</summary>
/// <param name="Kind">"method" or "scheme".</param>
internal sealed record StandardView(string Kind, string Id, string Version, string Name, IReadOnlyList<string> Unconfirmed, Approval? Approval)
{
    public static List<StandardView> All(Desk desk) =>
    [
        .. desk.Standards.Methods.Select(method => Of(Edition.Of(method), method.Name, method.Unconfirmed, desk)),
        .. desk.Standards.Schemes.Select(scheme => Of(Edition.Of(scheme), scheme.Name, scheme.Unconfirmed, desk)),
    ];

    private static StandardView Of(Edition edition, string name, IReadOnlyList<string> unconfirmed, Desk desk) => new(edition.Kind, edition.Id, edition.Version, name, unconfirmed, desk.Records.Approvals.Of(edition));
}
