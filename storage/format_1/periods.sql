CREATE TABLE metering_systems (name TEXT PRIMARY KEY, content TEXT NOT NULL);

-- Times are the flow computer's own. The plain columns repeat `content`, for SQL.
CREATE TABLE periods (
    id INTEGER PRIMARY KEY,
    system TEXT NOT NULL REFERENCES metering_systems (name),
    kind TEXT NOT NULL,
    starts TEXT NOT NULL,
    ends TEXT NOT NULL,
    volume_m3 REAL,
    mass_t REAL,
    content TEXT NOT NULL,
    stored_at TEXT NOT NULL,
    withdrawal TEXT
);
CREATE UNIQUE INDEX periods_once ON periods (system, kind, starts) WHERE withdrawal IS NULL;
CREATE INDEX periods_by_end ON periods (ends);

CREATE TRIGGER periods_no_update BEFORE UPDATE OF system, kind, starts, ends, volume_m3, mass_t, content ON periods
BEGIN SELECT RAISE(ABORT, 'periods is append-only'); END;
CREATE TRIGGER periods_no_delete BEFORE DELETE ON periods
BEGIN SELECT RAISE(ABORT, 'periods is append-only'); END;

-- The newest period as of the last reading that went all the way back.
CREATE TABLE archive_marks (system TEXT NOT NULL, kind TEXT NOT NULL, ends TEXT NOT NULL, PRIMARY KEY (system, kind));

-- Finds the versions of a period's passport. A correction copies the entry, so it is found too.
CREATE INDEX journal_by_period ON journal (json_extract(data, '$.period')) WHERE kind = 'given';
