CREATE TABLE records (
    id TEXT PRIMARY KEY REFERENCES verifications (id),
    protocol TEXT NOT NULL UNIQUE,
    verdict TEXT,
    verified_on TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    key_id TEXT NOT NULL,
    digest TEXT NOT NULL UNIQUE,
    envelope BLOB NOT NULL
);

CREATE TABLE factors (
    record TEXT NOT NULL REFERENCES records (id),
    point INTEGER NOT NULL,
    flow REAL NOT NULL,
    factor REAL NOT NULL,
    PRIMARY KEY (record, point)
);

CREATE TABLE outbox (
    record TEXT PRIMARY KEY REFERENCES records (id),
    refusal TEXT
);

CREATE TABLE receipts (
    record TEXT PRIMARY KEY REFERENCES records (id),
    status TEXT NOT NULL,
    answered_at TEXT NOT NULL,
    envelope BLOB NOT NULL
);

CREATE TRIGGER records_no_update BEFORE UPDATE ON records
BEGIN SELECT RAISE(ABORT, 'records is append-only'); END;
CREATE TRIGGER records_no_delete BEFORE DELETE ON records
BEGIN SELECT RAISE(ABORT, 'records is append-only'); END;

CREATE TRIGGER factors_no_update BEFORE UPDATE ON factors
BEGIN SELECT RAISE(ABORT, 'factors is append-only'); END;
CREATE TRIGGER factors_no_delete BEFORE DELETE ON factors
BEGIN SELECT RAISE(ABORT, 'factors is append-only'); END;
