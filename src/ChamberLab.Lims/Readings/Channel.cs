using ChamberLab.Analysis.Conditions;

namespace ChamberLab.Lims.Readings;

/// <summary>One measured quantity of one chamber, under one set of settings.</summary>
public sealed record Channel(long Id, string Chamber, Quantity Quantity, string Device, TimeSpan Interval, double VolumeLitres);

public readonly record struct ChannelReading(Channel Channel, Reading Reading);
