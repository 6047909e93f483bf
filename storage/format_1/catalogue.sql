CREATE TABLE catalogue (
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    content TEXT NOT NULL,
    as_of TEXT NOT NULL,
    used_at TEXT,  -- NULL for an entry that came from headquarters and has not been used here.
    PRIMARY KEY (kind, name)
);
