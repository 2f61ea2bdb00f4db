using System.CommandLine;
using ChamberLab.Analysis.Emission;
using ChamberLab.Analysis.Fitting;
using ChamberLab.Analysis.Text;
using ChamberLab.Instruments.Tables;

namespace ChamberLab.Worker.Commands;

internal static class FitCommand
{
    public static LabCommand Create(Terminal terminal)
    {
        var command = new LabCommand("fit", "Computes emission factors from a table of concentrations, and fits source models.", "fit examples/series/E-1.csv --ach 0.5 --loading 0.4");
        var file = command.Argument<string>("FILE", "A table with a time column and a column for each series.");
        var ach = command.Number("--ach", "N", "Air changes per hour; 0 for a sealed chamber.", required: true);
        var loading = command.Number("--loading", "L", "The specimen's area over the chamber's volume, in m²/m³.", required: true);
        var unit = command.Text("--unit", "U", "For columns whose header names none: ug/m3, mg/m3, ng/m3 or ng/L.");
        var models = command.With(new Option<string[]>("--model") { HelpName = "NAME", Description = $"{string.Join(" or ", ModelFit.Models)}; may be repeated. Default: all." });
        var weights = command.Choice<Weights>("--weights", "Least squares on relative errors (the default), or on plain ones.");
        var until = command.Number("--until", "H", "Leave out points after this hour.");
        var forecast = command.Number("--forecast", "H", "Forecast the measurement at this hour.");
        var reading = new TableOptions(command);
        var json = command.Json();
        command.SetAction(given =>
        {
            var rate = given.GetValue(ach) is >= 0 and <= 1000 and var n ? n : throw new InputException("--ach must be from 0 to 1000.");
            var load = given.GetValue(loading) is >= 1e-6 and <= 1e4 and var l ? l : throw new InputException("--loading must be from 0.000001 to 10000.");
            var (path, weighting, last) = (given.GetRequiredValue(file), given.GetValue(weights) ?? Weights.Relative, given.GetValue(until) ?? double.MaxValue);
            var sheet = reading.Open(given, path, SeriesTable.Recognises);
            var table = SeriesTable.Read(sheet.Text, sheet.Source, given.GetValue(unit));
            foreach (var warning in table.Warnings)
            {
                terminal.Warn(warning);
            }

            var results = table.Series.Select(column => EmissionSeries.Of(
                    column.Name,
                    column.Points.Where(point => point.Hours <= last + 1e-9).Select(point => new EmissionPoint(point.Hours, point.Concentration, rate)),
                    rate,
                    load,
                    given.GetValue(models) is [_, ..] chosen ? chosen : ModelFit.Models,
                    weighting))
                .Select(series => (Series: series, Forecast: given.GetValue(forecast) is { } hours ? Forecast.Of(series.Points, hours) : null)).ToList();
            if (results.All(result => result.Series.Points.Count == 0))
            {
                throw new InputException($"--until {Figures.Plain(last)} leaves no point of {path}.");
            }

            foreach (var (series, _) in results.Where(result => result.Forecast is null && given.GetValue(forecast) is not null))
            {
                terminal.Warn($"{series.Analyte} has no forecast: that needs detected values at {Forecast.LeastPoints} times before the hour.");
            }

            if (given.GetValue(json))
            {
                terminal.Json(new { Weights = weighting, Series = results.Select(result => Json(result.Series, result.Forecast)) });
            }
            else
            {
                results.ForEach(result => Print(terminal, result.Series, result.Forecast));
            }
        });
        return command;
    }

    private static void Print(Terminal terminal, EmissionSeries series, Forecast? forecast)
    {
        EmissionTables.Print(terminal, series);
        if (forecast is not null)
        {
            terminal.Line($"Forecast at {Figures.Hours(forecast.Hours)} h, as advice only: {Figures.Significant(forecast.Concentration, 3)} µg/m³ "
                + $"(90 %: {Figures.Significant(forecast.Low, 3)} to {Figures.Significant(forecast.High, 3)}).");
        }

        terminal.Line();
    }

    private static object Json(EmissionSeries series, Forecast? forecast) => new
    {
        Name = series.Analyte,
        Best = series.Fits is [var best, ..] ? best.Model : null,
        Points = series.Points.Select(point => new
        {
            point.Hours,
            Concentration = point.Concentration.Value,
            DetectionLimit = point.Concentration.Value is null ? point.Concentration.Undetected : null,
            EmissionFactor = new { SteadyState = point.SteadyState?.Value, point.Profile },
        }),
        Fits = series.Fits.Select(fit => new
        {
            fit.Model,
            fit.Parameters,
            fit.Statistics.Sse,
            fit.Statistics.Nmse,
            fit.Statistics.Adequate,
            fit.Statistics.Correlation,
            fit.Statistics.Slope,
            fit.Statistics.Intercept,
            fit.Statistics.FractionalBias,
            fit.Statistics.VarianceBias,
            fit.Statistics.RSquared,
            fit.Statistics.Aicc,
        }),
        Forecast = forecast,
        series.Notes,
    };
}
