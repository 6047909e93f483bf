CREATE TABLE catalogue (
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    content TEXT NOT NULL,
    used_at TEXT NOT NULL,
    PRIMARY KEY (kind, name)
);
