using ChamberLab.Analysis.QualityControl;
using ChamberLab.Analysis.Runs;
using ChamberLab.Analysis.Text;
using ChamberLab.Worker.Views;

namespace ChamberLab.Worker.Commands;

internal static class RunShowCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("show", "Shows a run's conditions, samples, results, fits and forecast, and what it still waits for.", "run show 1 --data demo-data");
        var id = command.Argument<long>("RUN", "The run's number.");
        var data = new DataOptions(command, terminal);
        var json = command.Json();
        data.SetAction((given, desk) =>
        {
            var run = desk.Records.Runs.Get(given.GetValue(id));
            var assessment = desk.Assess(run);
            var until = terminal.Clock.GetUtcNow() is var now && now < assessment.Measured.End ? now : assessment.Measured.End;
            var conditions = RunConditions.Of(run.Plan, assessment.Measured.Logs, until < run.Plan.Start ? run.Plan.Start : until);
            var (summary, notes) = (RunSummary.Of([run], desk.Records)[0], assessment.Deviations(desk.Records.Runs.Notes(run)));
            var (forecasts, contents) = (run.IsOpen ? assessment.Results.Forecasts(run.Plan).ToDictionary() : [], desk.Records.VocContents.Of(run));
            if (given.GetValue(json))
            {
                terminal.Json(new
                {
                    Run = summary,
                    Conditions = conditions.Summaries,
                    conditions.Faults,
                    Samples = assessment.Samples.Select(sample => new
                    {
                        sample.Id,
                        sample.Air.Tube,
                        sample.Air.Kind,
                        sample.Air.Start,
                        sample.Air.End,
                        sample.Air.VolumeLitres,
                        sample.VoidReason,
                        Injections = sample.Injections.Select(injection => new { injection.Id, injection.File }),
                    }),
                    assessment.Results.Checks,
                    Budgets = assessment.Results.Series.SelectMany(series => series.Points, (series, point) => new { series.Analyte, point.Hours, Percent = point.Uncertainty }),
                    assessment.Results.Remarks,
                    Forecasts = forecasts,
                    VocContents = contents,
                    Notes = notes,
                });
                return;
            }

            terminal.Line($"Run {run.Id}: {run.Specimen.Name} in chamber {run.Chamber}, {run.Plan.Method.Id}, {run.Clock(run.Plan.Start)} to {run.Clock(assessment.Measured.End)}, {run.State.Name()}");
            if (summary.Verdict is { } verdict)
            {
                terminal.Line($"Verdict: {verdict.Name()}. Report: {summary.Report}");
            }

            if (assessment.ReadyForReview)
            {
                terminal.Line("It is ready for review.");
            }

            terminal.Line();
            ConditionTables.Print(terminal, conditions.Summaries, run.Clock);
            terminal.Line();
            terminal.Table(
                [">Sample", "Tube", "Kind", "Start", ">At (h)", ">Litres", "Result from"],
                assessment.Samples.Select(sample => new[]
                {
                    $"{sample.Id}", sample.Air.Tube, sample.Air.Kind.Name(), run.Clock(sample.Air.Start), Figures.Hours(run.Plan.HoursOf(sample.Air)), Figures.Plain(sample.Air.VolumeLitres),
                    sample.VoidReason is not null ? "void" : sample.Injections.Count == 0 ? "waiting" : string.Join(", ", sample.Injections.Select(one => $"injection {one.Id} in file {one.File.Id}")),
                }));
            foreach (var series in assessment.Results.Series)
            {
                terminal.Line();
                EmissionTables.Print(terminal, series, forecasts.GetValueOrDefault(series.Analyte), 1);
            }

            if (contents is [.., var latest])
            {
                terminal.Line();
                VocContentCommands.Print(terminal, [latest.Result]);
            }

            terminal.Line();
            foreach (var note in conditions.Faults.Concat(notes).Concat(assessment.Results.Remarks).Concat(assessment.Results.Checks.Where(check => !check.Passed).Select(check => $"{QcResult.Mark(check.Check)}: {check.Text}")))
            {
                terminal.Line($"- {note}");
            }
        });
        return command;
    }
}
