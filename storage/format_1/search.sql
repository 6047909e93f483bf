CREATE VIRTUAL TABLE search USING fts5 (subject, procedure, day, protocol);

CREATE TRIGGER search_started AFTER INSERT ON verifications BEGIN
    INSERT INTO search (rowid, subject, procedure, day)
    VALUES (new.number, new.subject, new.procedure, strftime('%d.%m.%Y', substr(new.started_at, 1, 10)));
END;

CREATE TRIGGER search_named AFTER UPDATE OF subject ON verifications WHEN new.subject != old.subject BEGIN
    UPDATE search SET subject = new.subject WHERE rowid = new.number;
END;

CREATE TRIGGER search_signed AFTER INSERT ON records BEGIN
    UPDATE search SET protocol = new.protocol, day = strftime('%d.%m.%Y', new.verified_on)
    WHERE rowid = (SELECT number FROM verifications WHERE id = new.id);
END;
