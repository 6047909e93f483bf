-- A point's latest row stands. A withdrawal is a row with no meaning.
CREATE TABLE point_confirmations (
    number INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    author TEXT NOT NULL,
    instrument TEXT NOT NULL,
    point TEXT NOT NULL,
    meaning TEXT,
    seen TEXT NOT NULL
);
CREATE INDEX point_confirmations_by_instrument ON point_confirmations (instrument);

-- Values are JSON, as the instrument stores them. A write with no outcome was cut off by a crash.
CREATE TABLE instrument_writes (
    number INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    author TEXT NOT NULL,
    instrument TEXT NOT NULL,
    point TEXT NOT NULL,
    old TEXT NOT NULL,
    new TEXT NOT NULL,
    read_back TEXT NOT NULL DEFAULT 'null',
    outcome TEXT CHECK (outcome IN ('done', 'refused', 'differs', 'unknown', 'by hand'))
);

CREATE TABLE overrides (
    number INTEGER PRIMARY KEY,
    instrument TEXT NOT NULL,
    point TEXT NOT NULL,
    meaning TEXT NOT NULL,
    original TEXT NOT NULL,
    settings TEXT NOT NULL,
    UNIQUE (instrument, point, meaning)
);

CREATE TRIGGER point_confirmations_no_update BEFORE UPDATE ON point_confirmations
BEGIN SELECT RAISE(ABORT, 'confirmations are append-only'); END;
CREATE TRIGGER point_confirmations_no_delete BEFORE DELETE ON point_confirmations
BEGIN SELECT RAISE(ABORT, 'confirmations are append-only'); END;
CREATE TRIGGER instrument_writes_no_change
BEFORE UPDATE OF number, at, author, instrument, point, old, new ON instrument_writes
BEGIN SELECT RAISE(ABORT, 'writes are append-only'); END;
CREATE TRIGGER instrument_writes_end_once BEFORE UPDATE ON instrument_writes WHEN OLD.outcome IS NOT NULL
BEGIN SELECT RAISE(ABORT, 'writes are append-only'); END;
CREATE TRIGGER instrument_writes_no_delete BEFORE DELETE ON instrument_writes
BEGIN SELECT RAISE(ABORT, 'writes are append-only'); END;
