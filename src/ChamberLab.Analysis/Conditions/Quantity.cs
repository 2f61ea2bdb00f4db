namespace ChamberLab.Analysis.Conditions;

public enum Quantity
{
    /// <summary>°C.</summary>
    Temperature,

    /// <summary>% RH.</summary>
    Humidity,

    /// <summary>L/min at 25 °C and 101.325 kPa.</summary>
    Flow,

    /// <summary>Per hour: flow over the chamber's volume.</summary>
    AirChanges,
}
