-- One text for SQL Server and SQLite; the words between dollar signs come from Dialect.
-- A column ending in Ms holds milliseconds; for an instant, since 1970-01-01 UTC.

CREATE TABLE Chambers (
    Id nvarchar(40) $NoCase$ NOT NULL PRIMARY KEY,
    VolumeLitres float NOT NULL,
    TimeZone nvarchar(100) NOT NULL,
    Sensors nvarchar(100) NOT NULL,
    InService bigint NOT NULL
);

-- Never changed: other settings make another channel.
CREATE TABLE Channels (
    Id $Key$,
    Chamber nvarchar(40) $NoCase$ NOT NULL REFERENCES Chambers (Id),
    Quantity nvarchar(20) NOT NULL,
    Device nvarchar(40) NOT NULL,
    IntervalMs bigint NOT NULL,
    VolumeLitres float NOT NULL,
    CorrectionSlope float NOT NULL,
    CorrectionOffset float NOT NULL,
    CalibrationDue nvarchar(10) NULL
);

-- Value is in degrees Celsius, percent RH or L/min, and is NULL unless Quality is 0.
-- RawValue is what the device said, where that is not Value: before a correction, or while it was frozen.
CREATE TABLE Readings (
    Channel bigint NOT NULL REFERENCES Channels (Id),
    TimeMs bigint NOT NULL,
    Value float NULL,
    RawValue float NULL,
    Quality bigint NOT NULL,
    PRIMARY KEY (Channel, TimeMs)
) $Clustered$;

CREATE TABLE Runs (
    Id $Key$,
    Chamber nvarchar(40) $NoCase$ NOT NULL REFERENCES Chambers (Id),
    Specimen nvarchar(200) NOT NULL,
    Product nvarchar(1000) NULL,
    Customer nvarchar(1000) NULL,
    Batch nvarchar(1000) NULL,
    Preparation nvarchar(1000) NULL,
    MethodJson $LongText$ NOT NULL,
    SchemeJson $LongText$ NULL,
    VolumeLitres float NOT NULL,
    AreaM2 float NOT NULL,
    StartMs bigint NOT NULL,
    SamplingHours $LongText$ NOT NULL,
    EnteredByHand nvarchar(400) NOT NULL,
    TimeZone nvarchar(100) NOT NULL,
    Demonstration bigint NOT NULL,
    State nvarchar(20) NOT NULL,
    ClosedMs bigint NULL,
    CloseReason nvarchar(1000) NULL,
    -- Counts changes to what the results rest on.
    Revision bigint NOT NULL,
    AssessedRevision bigint NOT NULL
);
CREATE INDEX RunsByState ON Runs (State);

CREATE TABLE RunNotes (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    TimeMs bigint NOT NULL,
    Note nvarchar(2000) NOT NULL
);
CREATE INDEX RunNotesByRun ON RunNotes (Run);

-- A row once a set-point has been read back as the method wants it.
CREATE TABLE SetPoints (
    Run bigint NOT NULL REFERENCES Runs (Id),
    Quantity nvarchar(20) NOT NULL,
    Device nvarchar(40) NOT NULL,
    Value float NOT NULL,
    ConfirmedMs bigint NOT NULL,
    PRIMARY KEY (Run, Quantity)
);

CREATE TABLE Samples (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    Tube nvarchar(100) NOT NULL,
    TubeKey nvarchar(200) $Exact$ NOT NULL,
    StartMs bigint NOT NULL,
    EndMs bigint NOT NULL,
    VolumeLitres float NOT NULL,
    Kind nvarchar(20) NOT NULL,
    Behind nvarchar(100) NULL,
    ExtractMillilitres float NULL,
    NominalNg float NULL,
    RecordedMs bigint NOT NULL,
    VoidedMs bigint NULL,
    VoidReason nvarchar(1000) NULL
);
CREATE INDEX SamplesByRun ON Samples (Run);
CREATE INDEX SamplesByTube ON Samples (TubeKey);

CREATE TABLE StoredFiles (
    Id $Key$,
    Sha256 nvarchar(64) NOT NULL UNIQUE
);

CREATE TABLE FileChunks (
    StoredFile bigint NOT NULL REFERENCES StoredFiles (Id),
    Ordinal bigint NOT NULL,
    Bytes $Bytes$ NOT NULL,
    PRIMARY KEY (StoredFile, Ordinal)
);

-- A row for each version of each path. StoredFile is NULL if the bytes could not be read.
CREATE TABLE GcFiles (
    Id $Key$,
    Path nvarchar(4000) NOT NULL,
    PathKey nvarchar(64) NOT NULL,
    StoredFile bigint NULL REFERENCES StoredFiles (Id),
    WrittenMs bigint NOT NULL,
    ReceivedMs bigint NOT NULL,
    Instrument nvarchar(40) NOT NULL,
    Format nvarchar(40) NULL,
    Problem nvarchar(4000) NULL,
    State nvarchar(20) NOT NULL,
    DismissReason nvarchar(1000) NULL
);
CREATE INDEX GcFilesByPath ON GcFiles (PathKey);
CREATE INDEX GcFilesByState ON GcFiles (State);
CREATE INDEX GcFilesByContent ON GcFiles (StoredFile);

-- The injections that each version of a file lists, whether or not they were new.
CREATE TABLE GcFileRows (
    GcFile bigint NOT NULL REFERENCES GcFiles (Id),
    Fingerprint nvarchar(64) NOT NULL,
    PRIMARY KEY (GcFile, Fingerprint)
);

-- Assigned is 1 where a person chose the sample. An on-line GC's injection names its chamber, and makes its own sample.
CREATE TABLE Injections (
    Id $Key$,
    GcFile bigint NOT NULL REFERENCES GcFiles (Id),
    SampleName nvarchar(200) NOT NULL,
    TubeKey nvarchar(200) $Exact$ NOT NULL,
    InjectedMs bigint NULL,
    Fingerprint nvarchar(64) NOT NULL,
    State nvarchar(20) NOT NULL,
    Sample bigint NULL REFERENCES Samples (Id),
    Assigned bigint NOT NULL,
    OnLineChamber nvarchar(40) $NoCase$ NULL,
    OnLineLitres float NULL,
    Reason nvarchar(2000) NULL
);
CREATE INDEX InjectionsByTube ON Injections (TubeKey);
CREATE INDEX InjectionsByFingerprint ON Injections (Fingerprint);
CREATE INDEX InjectionsBySample ON Injections (Sample);
CREATE INDEX InjectionsByFile ON Injections (GcFile);
CREATE INDEX InjectionsByState ON Injections (State);

CREATE TABLE Peaks (
    Injection bigint NOT NULL REFERENCES Injections (Id),
    Ordinal bigint NOT NULL,
    Signal nvarchar(200) NULL,
    RetentionTime float NULL,
    Area float NULL,
    Name nvarchar(200) NULL,
    CompoundKey nvarchar(200) NULL,
    Amount float NULL,
    Unit nvarchar(200) NULL,
    Status nvarchar(20) NOT NULL,
    StatedLimit float NULL,
    InternalStandard bigint NOT NULL,
    Targeted bigint NOT NULL,
    PRIMARY KEY (Injection, Ordinal)
);

-- The standards, as JSON; the lines are worked out from them. Each holds until the instrument's next.
CREATE TABLE Calibrations (
    Id $Key$,
    Instrument nvarchar(40) NOT NULL,
    FromMs bigint NOT NULL,
    SavedMs bigint NOT NULL,
    DataJson $LongText$ NOT NULL
);

-- Results and Fits are computed from the tables above, and replaced until the run is reported.
-- Concentration is in ug/m3 and emission factors in ug/(m2 h); NULL is "not detected" or "not known".
CREATE TABLE Results (
    Run bigint NOT NULL REFERENCES Runs (Id),
    Ordinal bigint NOT NULL,
    Analyte nvarchar(200) NOT NULL,
    Hours float NOT NULL,
    Concentration float NULL,
    EmissionFactor float NULL,
    EmissionFactorAtMost float NULL,
    ProfileEmissionFactor float NULL,
    ExpandedUncertainty float NULL,
    Flags nvarchar(200) NOT NULL,
    PRIMARY KEY (Run, Ordinal)
);

-- A row for each parameter; an analyte's best model comes first.
CREATE TABLE Fits (
    Run bigint NOT NULL REFERENCES Runs (Id),
    Ordinal bigint NOT NULL,
    Analyte nvarchar(200) NOT NULL,
    Model nvarchar(60) NOT NULL,
    Nmse float NULL,
    Adequate bigint NOT NULL,
    Parameter nvarchar(20) NOT NULL,
    Value float NOT NULL,
    Low float NULL,
    High float NULL,
    PRIMARY KEY (Run, Ordinal)
);

CREATE TABLE Reports (
    Number nvarchar(40) NOT NULL PRIMARY KEY,
    Run bigint NOT NULL REFERENCES Runs (Id),
    Verdict nvarchar(20) NOT NULL,
    IssuedMs bigint NOT NULL,
    StoredFile bigint NOT NULL REFERENCES StoredFiles (Id)
);
CREATE INDEX ReportsByRun ON Reports (Run);

-- The service makes the id, because an alarm does not wait for the database.
CREATE TABLE Alarms (
    Id nvarchar(32) NOT NULL PRIMARY KEY,
    Kind nvarchar(20) NOT NULL,
    Chamber nvarchar(40) $NoCase$ NULL,
    Subject nvarchar(4000) NOT NULL,
    Message nvarchar(4000) NOT NULL,
    SinceMs bigint NOT NULL,
    RaisedMs bigint NOT NULL,
    ClearedMs bigint NULL,
    -- Why it ended, if not because the trouble did.
    Ending nvarchar(200) NULL
);
CREATE INDEX AlarmsByChamber ON Alarms (Chamber, RaisedMs);
CREATE INDEX AlarmsByClearing ON Alarms (ClearedMs);

-- Acknowledging and shelving. UntilMs ends a shelf.
CREATE TABLE AlarmActions (
    Id $Key$,
    Alarm nvarchar(32) NOT NULL REFERENCES Alarms (Id),
    Action nvarchar(20) NOT NULL,
    Person nvarchar(200) NOT NULL,
    Remark nvarchar(1000) NOT NULL,
    TimeMs bigint NOT NULL,
    UntilMs bigint NULL
);
CREATE INDEX AlarmActionsByAlarm ON AlarmActions (Alarm);
