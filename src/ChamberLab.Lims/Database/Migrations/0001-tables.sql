-- One text for SQL Server and SQLite; the words between dollar signs come from Dialect.
-- A column ending in Ms holds milliseconds; for an instant, since 1970-01-01 UTC.

-- A service with its data folder. It reports every BeatMs, and all that it had read by SeenMs is stored.
CREATE TABLE Stations (
    Id nvarchar(32) NOT NULL PRIMARY KEY,
    Name nvarchar(200) NOT NULL,
    SeenMs bigint NOT NULL,
    BeatMs bigint NOT NULL
);

-- Station is the one that records it, or that last did.
CREATE TABLE Chambers (
    Id nvarchar(40) $NoCase$ NOT NULL PRIMARY KEY,
    VolumeLitres float NOT NULL,
    TimeZone nvarchar(100) NOT NULL,
    Sensors nvarchar(100) NOT NULL,
    InService bigint NOT NULL,
    Station nvarchar(32) NOT NULL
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
CREATE INDEX ChannelsByChamber ON Channels (Chamber);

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

-- The lowest and highest reading of each five minutes, for charts only. They are worked out again when a reading comes late.
CREATE TABLE ReadingRanges (
    Channel bigint NOT NULL REFERENCES Channels (Id),
    StartMs bigint NOT NULL,
    Low float NULL,
    High float NULL,
    PRIMARY KEY (Channel, StartMs)
) $Clustered$;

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

CREATE TABLE Customers (
    Id $Key$,
    Name nvarchar(1000) NOT NULL,
    NameKey nvarchar(64) NOT NULL UNIQUE,
    Address nvarchar(1000) NULL,
    Contact nvarchar(1000) NULL
);

CREATE TABLE Products (
    Id $Key$,
    Customer bigint NULL REFERENCES Customers (Id),
    Name nvarchar(1000) NOT NULL,
    NameKey nvarchar(64) NOT NULL
);
CREATE INDEX ProductsByName ON Products (NameKey);

-- Dates are as 2026-01-05, and CoatWeight is in g/m2.
CREATE TABLE Specimens (
    Id $Key$,
    Name nvarchar(200) NOT NULL,
    NameKey nvarchar(64) NOT NULL UNIQUE,
    Customer bigint NULL REFERENCES Customers (Id),
    Product bigint NULL REFERENCES Products (Id),
    Batch nvarchar(1000) NULL,
    Manufactured nvarchar(10) NULL,
    Received nvarchar(10) NULL,
    OnReceipt nvarchar(1000) NULL,
    Storage nvarchar(1000) NULL,
    Substrate nvarchar(1000) NULL,
    CoatWeight float NULL,
    Preparation nvarchar(1000) NULL
);

CREATE TABLE Custody (
    Id $Key$,
    Specimen bigint NOT NULL REFERENCES Specimens (Id),
    TimeMs bigint NOT NULL,
    Person nvarchar(200) NOT NULL,
    Event nvarchar(1000) NOT NULL,
    Typed bigint NOT NULL
);
CREATE INDEX CustodyBySpecimen ON Custody (Specimen);

CREATE TABLE Photos (
    Id $Key$,
    Specimen bigint NOT NULL REFERENCES Specimens (Id),
    StoredFile bigint NOT NULL REFERENCES StoredFiles (Id),
    Caption nvarchar(200) NULL,
    WithdrawnMs bigint NULL
);
CREATE INDEX PhotosBySpecimen ON Photos (Specimen);

-- Replicates and their blank chamber share a Test. StartMs is the intended start until the run has begun.
CREATE TABLE Runs (
    Id $Key$,
    Test bigint NOT NULL,
    Blank bigint NOT NULL,
    Chamber nvarchar(40) $NoCase$ NOT NULL REFERENCES Chambers (Id),
    Specimen bigint NOT NULL REFERENCES Specimens (Id),
    MethodJson $LongText$ NOT NULL,
    SchemesJson $LongText$ NOT NULL,
    DecisionRule nvarchar(20) NOT NULL,
    VolumeLitres float NOT NULL,
    AreaM2 float NOT NULL,
    LengthM float NULL,
    StartMs bigint NOT NULL,
    SamplingHours $LongText$ NOT NULL,
    EnteredByHand nvarchar(400) NOT NULL,
    TimeZone nvarchar(100) NOT NULL,
    Demonstration bigint NOT NULL,
    State nvarchar(20) NOT NULL,
    StartedBy nvarchar(200) NULL,
    ClosedMs bigint NULL,
    CloseReason nvarchar(1000) NULL,
    -- Counts changes to what the results rest on.
    Revision bigint NOT NULL,
    AssessedRevision bigint NOT NULL
);
CREATE INDEX RunsByState ON Runs (State);
CREATE INDEX RunsByTest ON Runs (Test);
CREATE INDEX RunsByChamber ON Runs (Chamber, StartMs);

CREATE TABLE RunNotes (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    TimeMs bigint NOT NULL,
    Person nvarchar(200) NOT NULL,
    -- 1 if the report lists it among the deviations.
    Deviation bigint NOT NULL,
    Note nvarchar(4000) NOT NULL,
    Typed bigint NOT NULL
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
    -- The folder's settings that it was read with.
    OptionsJson $LongText$ NULL,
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

-- The file lists all that a finished run's results rest on, each part with its hash. The latest counts.
CREATE TABLE Seals (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    TimeMs bigint NOT NULL,
    StoredFile bigint NOT NULL REFERENCES StoredFiles (Id)
);
CREATE INDEX SealsByRun ON Seals (Run);

-- Act is review, issue or reopen.
CREATE TABLE Signatures (
    Id $Key$,
    Run bigint NOT NULL REFERENCES Runs (Id),
    Act nvarchar(20) NOT NULL,
    Login nvarchar(200) NOT NULL,
    FullName nvarchar(200) NOT NULL,
    Meaning nvarchar(1000) NOT NULL,
    Remark nvarchar(1000) NULL,
    TimeMs bigint NOT NULL
);
CREATE INDEX SignaturesByRun ON Signatures (Run);

CREATE TABLE Reports (
    Id $Key$,
    Number nvarchar(40) NOT NULL UNIQUE,
    Run bigint NOT NULL REFERENCES Runs (Id),
    Test bigint NOT NULL,
    Verdict nvarchar(20) NOT NULL,
    Grade nvarchar(40) NULL,
    IssuedMs bigint NOT NULL,
    Replaces nvarchar(40) NULL,
    Pdf bigint NOT NULL REFERENCES StoredFiles (Id),
    Html bigint NOT NULL REFERENCES StoredFiles (Id),
    Xlsx bigint NOT NULL REFERENCES StoredFiles (Id),
    Content bigint NOT NULL REFERENCES StoredFiles (Id)
);
CREATE INDEX ReportsByTest ON Reports (Test);

-- The service makes the id, because an alarm does not wait for the database.
CREATE TABLE Alarms (
    Id nvarchar(32) NOT NULL PRIMARY KEY,
    Station nvarchar(32) NOT NULL,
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

CREATE TABLE Equipment (
    Id $Key$,
    Name nvarchar(200) NOT NULL,
    NameKey nvarchar(64) NOT NULL UNIQUE,
    Kind nvarchar(20) NOT NULL,
    Model nvarchar(200) NULL,
    SerialNumber nvarchar(200) NULL,
    Retired bigint NOT NULL
);

-- Due is the last day on which it holds.
CREATE TABLE EquipmentChecks (
    Id $Key$,
    Equipment bigint NOT NULL REFERENCES Equipment (Id),
    Kind nvarchar(20) NOT NULL,
    TimeMs bigint NOT NULL,
    Due nvarchar(10) NULL,
    Value float NULL,
    Passed bigint NOT NULL,
    Finding nvarchar(1000) NOT NULL,
    Remark nvarchar(1000) NULL,
    Person nvarchar(200) NOT NULL
);
CREATE INDEX EquipmentChecksByEquipment ON EquipmentChecks (Equipment);

-- An approval holds for one text of a method's or a scheme's file.
CREATE TABLE Approvals (
    Id $Key$,
    Kind nvarchar(20) NOT NULL,
    Name nvarchar(60) NOT NULL,
    Version nvarchar(40) NOT NULL,
    Sha256 nvarchar(64) NOT NULL,
    TimeMs bigint NOT NULL,
    Person nvarchar(200) NOT NULL,
    Remark nvarchar(1000) NOT NULL,
    WithdrawnMs bigint NULL
);

CREATE TABLE Users (
    Id $Key$,
    Login nvarchar(200) NOT NULL,
    NameKey nvarchar(64) NOT NULL UNIQUE,
    FullName nvarchar(200) NOT NULL,
    Role nvarchar(20) NOT NULL,
    PasswordHash nvarchar(400) NOT NULL,
    Disabled bigint NOT NULL
);

-- Only the SHA-256 of a token is kept.
CREATE TABLE ApiTokens (
    Id $Key$,
    Owner bigint NOT NULL REFERENCES Users (Id),
    Name nvarchar(200) NOT NULL,
    Role nvarchar(20) NOT NULL,
    Sha256 nvarchar(64) NOT NULL UNIQUE,
    MadeMs bigint NOT NULL,
    RevokedMs bigint NULL
);

CREATE TABLE LabSettings (
    Id $Key$,
    Name nvarchar(40) NOT NULL UNIQUE,
    Value nvarchar(1000) NULL
);

-- Id counts from 1 without gaps. Digest is of the entry's own fields, and Hash of the Hash before it and Digest.
CREATE TABLE AuditTrail (
    Id bigint NOT NULL PRIMARY KEY,
    TimeMs bigint NOT NULL,
    Person nvarchar(200) NOT NULL,
    Action nvarchar(40) NOT NULL,
    Subject nvarchar(40) NULL,
    RowId bigint NULL,
    Run bigint NULL,
    OldJson $LongText$ NULL,
    NewJson $LongText$ NULL,
    Reason nvarchar(2000) NULL,
    Digest nvarchar(64) NOT NULL,
    Hash nvarchar(64) NOT NULL
);
CREATE INDEX AuditTrailByRun ON AuditTrail (Run);
CREATE INDEX AuditTrailByRow ON AuditTrail (Subject, RowId);
