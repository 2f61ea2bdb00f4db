# A SQL Server for the storage tests. This file has not been run yet.
#   export MSSQL_SA_PASSWORD=... (eight characters or more, of three kinds)
#   docker compose -f deploy/sqlserver/compose.yaml up --wait
#   CHAMBERLAB_TEST_SQLSERVER="Server=127.0.0.1,1433;User Id=sa;Password=$MSSQL_SA_PASSWORD;TrustServerCertificate=True" scripts/test
services:
  sqlserver:
    image: mcr.microsoft.com/mssql/server:2022-latest
    environment:
      # Starting it accepts Microsoft's licence. The Developer edition is for tests only.
      ACCEPT_EULA: "Y"
      MSSQL_PID: Developer
      MSSQL_SA_PASSWORD: ${MSSQL_SA_PASSWORD:?Set MSSQL_SA_PASSWORD}
    ports:
      - 127.0.0.1:1433:1433
    healthcheck:
      test: /opt/mssql-tools18/bin/sqlcmd -C -S localhost -U sa -P "$$MSSQL_SA_PASSWORD" -b -Q "SELECT 1"
      interval: 5s
      retries: 40
