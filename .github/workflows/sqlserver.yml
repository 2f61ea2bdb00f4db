# Runs the tests against SQL Server itself. This workflow has not been run yet.
name: SQL Server

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Run the storage suite, the demo and the outage test
        run: |
          MSSQL_SA_PASSWORD="Aa1-$(openssl rand -hex 12)"
          export MSSQL_SA_PASSWORD
          export CHAMBERLAB_TEST_SQLSERVER="Server=127.0.0.1,1433;User Id=sa;Password=$MSSQL_SA_PASSWORD;TrustServerCertificate=True"
          docker compose -f deploy/sqlserver/compose.yaml up --wait
          sudo apt-get update -qq && sudo apt-get install -y -qq poppler-utils
          dotnet test --filter "DisplayName~sqlserver|FullyQualifiedName~Two_stations"
