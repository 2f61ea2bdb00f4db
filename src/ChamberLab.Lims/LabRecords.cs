using ChamberLab.Lims.Alarms;
using ChamberLab.Lims.Calibrations;
using ChamberLab.Lims.Chambers;
using ChamberLab.Lims.Database;
using ChamberLab.Lims.Inbox;
using ChamberLab.Lims.Library;
using ChamberLab.Lims.Readings;
using ChamberLab.Lims.Reports;
using ChamberLab.Lims.Results;
using ChamberLab.Lims.Runs;
using ChamberLab.Lims.Samples;
using ChamberLab.Lims.Specimens;

namespace ChamberLab.Lims;

/// <summary>All the lab's records in one database, which it closes.</summary>
public sealed class LabRecords(Store store, TimeProvider clock) : IDisposable
{
    public ChamberBook Chambers { get; } = new(store);

    public ReadingBook Readings { get; } = new(store);

    public RunBook Runs { get; } = new(store, clock);

    public SampleBook Samples { get; } = new(store, clock);

    public GcFileBook GcFiles { get; } = new(store, clock);

    public CalibrationBook Calibrations { get; } = new(store, clock);

    public InboxBook Inbox { get; } = new(store);

    public ResultBook Results { get; } = new(store);

    public ReportBook Reports { get; } = new(store);

    public LibraryBook Library { get; } = new(store, clock);

    public VocContentBook VocContents { get; } = new(store, clock);

    public AlarmBook Alarms { get; } = new(store, clock);

    public void Dispose() => store.Dispose();
}
