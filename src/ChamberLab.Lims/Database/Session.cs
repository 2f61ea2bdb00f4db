using System.Data.Common;
using Dapper;

namespace ChamberLab.Lims.Database;

/// <summary>An open connection, inside a transaction when it writes.</summary>
internal sealed class Session(DbConnection connection, DbTransaction? transaction, Dialect dialect)
{
    public Dialect Dialect => dialect;

    public List<T> Query<T>(string sql, object? parameters = null) => connection.Query<T>(sql, parameters, transaction).AsList();

    public T? Scalar<T>(string sql, object? parameters = null) => connection.ExecuteScalar<T>(sql, parameters, transaction);

    public int Execute(string sql, object? parameters = null) => connection.Execute(sql, parameters, transaction);

    /// <summary>Adds a row whose columns are named as the object's properties, and gives its new id.</summary>
    public long Insert<T>(string table, T row) => Scalar<long>(dialect.InsertGivingId($"{table} ({Columns<T>("")})", Columns<T>("@")), row);

    /// <summary>The same for rows that have no id of their own.</summary>
    public void InsertAll<T>(string table, IEnumerable<T> rows) => Execute($"INSERT INTO {table} ({Columns<T>("")}) VALUES ({Columns<T>("@")})", rows);

    private static string Columns<T>(string prefix) => string.Join(", ", typeof(T).GetProperties().Select(property => prefix + property.Name));
}
