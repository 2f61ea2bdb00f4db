-- MaterialJson holds the model, its parameters in ug, m and h, the test's length, air changes and loading, and any cautions.
CREATE TABLE Materials (
    Id $Key$,
    Name nvarchar(200) NOT NULL,
    Analyte nvarchar(200) NOT NULL,
    Run bigint NOT NULL REFERENCES Runs (Id),
    MaterialJson $LongText$ NOT NULL,
    PublishedMs bigint NOT NULL,
    PublishedBy nvarchar(200) NOT NULL,
    RetiredMs bigint NULL,
    RetiredReason nvarchar(2000) NULL
);

-- The weighings for a run's specimen, in g; its VOC content is worked out from the latest.
CREATE TABLE VocContents (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    DeterminationsJson $LongText$ NOT NULL,
    StoredMs bigint NOT NULL,
    StoredBy nvarchar(200) NOT NULL
);
CREATE INDEX VocContentsByRun ON VocContents (Run);
