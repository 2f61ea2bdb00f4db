using ChamberLab.Analysis.Conformity;
using ChamberLab.Analysis.Text;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Results;

namespace ChamberLab.Lims.Reports;

public sealed record IssuedReport(string Number, long Run, Outcome Verdict, DateTimeOffset Issued)
{
    /// <summary>Relative to the data folder.</summary>
    public string Path => $"reports/{Number}.pdf";
}

/// <summary>Issued reports. The database holds the PDF itself; the file in the data folder is a copy.</summary>
public sealed class ReportBook(Store store)
{
    /// <summary>Numbers count from 1 in each year, without gaps.</summary>
    public string NextNumber(int year) =>
        $"{year}-{store.Read(session => session.Scalar<long>("SELECT COUNT(*) FROM Reports WHERE Number LIKE @prefix", new { prefix = $"{year}-%" })) + 1:0000}";

    /// <summary>Freezes the run with these results. False if the run changed, or the number was taken, while the PDF was made.</summary>
    public bool Issue(IssuedReport report, Assessment assessment, byte[] pdf) => store.Write(session =>
    {
        if (session.Scalar<long>("SELECT COUNT(*) FROM Reports WHERE Number = @Number", new { report.Number }) > 0 || !ResultBook.Replace(session, assessment))
        {
            return false;
        }

        session.InsertAll("Reports", [new { report.Number, report.Run, Verdict = report.Verdict.Name(), IssuedMs = report.Issued.Ms(), StoredFile = StoredFiles.Keep(session, pdf) }]);
        session.Execute("UPDATE Runs SET State = 'reported' WHERE Id = @Run", new { report.Run });
        return true;
    });

    public IReadOnlyList<IssuedReport> All() =>
    [
        .. store.Read(session => session.Query<(string Number, long Run, string Verdict, long IssuedMs)>("SELECT Number, Run, Verdict, IssuedMs FROM Reports ORDER BY IssuedMs, Number"))
            .Select(row => new IssuedReport(row.Number, row.Run, Names.Parse<Outcome>(row.Verdict), Stored.Time(row.IssuedMs))),
    ];

    public byte[] Pdf(IssuedReport report) =>
        store.Read(session => StoredFiles.Load(session, session.Scalar<long>("SELECT StoredFile FROM Reports WHERE Number = @Number", new { report.Number })));
}
