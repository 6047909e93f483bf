CREATE TABLE history (
    place INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    number TEXT NOT NULL,
    instrument TEXT NOT NULL,
    kind TEXT NOT NULL,
    verified_on TEXT NOT NULL,
    valid_until TEXT,
    simulated INTEGER NOT NULL,
    supersedes TEXT,
    card TEXT NOT NULL
);

CREATE INDEX history_by_number ON history (number);
CREATE INDEX history_by_instrument ON history (instrument, verified_on);
CREATE INDEX history_by_superseded ON history (supersedes) WHERE supersedes IS NOT NULL;

-- Results that headquarters says a correction has replaced.
CREATE TABLE replaced (id TEXT PRIMARY KEY);
