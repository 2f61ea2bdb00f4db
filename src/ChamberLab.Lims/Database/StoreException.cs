namespace ChamberLab.Lims.Database;

/// <summary>The database cannot be reached or used. The message names it, and never holds a password.</summary>
public sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
