using System.Data.Common;
using Dapper;

namespace ChamberLab.Lims.Database;

/// <summary>An open connection.</summary>
internal class Session(DbConnection connection, DbTransaction? transaction, Dialect dialect)
{
    public Dialect Dialect => dialect;

    public List<T> Query<T>(string sql, object? parameters = null) => connection.Query<T>(sql, parameters, transaction).AsList();

    /// <summary>Each row by its columns' names, in any letter case.</summary>
    public List<Dictionary<string, object?>> Rows(string sql, object? parameters = null) =>
        [.. connection.Query(sql, parameters, transaction).Select(row => new Dictionary<string, object?>((IDictionary<string, object?>)row, StringComparer.OrdinalIgnoreCase))];

    public T? Scalar<T>(string sql, object? parameters = null) => connection.ExecuteScalar<T>(sql, parameters, transaction);

    public int Execute(string sql, object? parameters = null) => connection.Execute(sql, parameters, transaction);
}
