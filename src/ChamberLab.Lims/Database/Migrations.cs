using DbUp.Builder;

namespace ChamberLab.Lims.Database;

/// <summary>Brings a database to this version's tables, each script in a transaction. A released script is never edited.</summary>
internal static class Migrations
{
    public static void Apply(UpgradeEngineBuilder builder, string database)
    {
        var engine = builder.WithScriptsEmbeddedInAssembly(typeof(Migrations).Assembly).WithTransactionPerScript().LogToNowhere().Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new StoreException($"Database {database} was made by a newer ChamberLab, or an unreleased one (it has the migration {unknown}). Use that version or a later one.");
        }

        if (engine.IsUpgradeRequired() && engine.PerformUpgrade() is { Successful: false } failure)
        {
            throw new StoreException($"Database {database}: the migration {failure.ErrorScript?.Name} failed and was undone. {failure.Error.Message}", failure.Error);
        }
    }
}
