-- No foreign keys: an entry outlives what it names.
CREATE TABLE audit (
    id            INTEGER PRIMARY KEY,
    at            INTEGER NOT NULL,
    action        TEXT NOT NULL,
    actor_id      TEXT NOT NULL,
    credential    TEXT NOT NULL,
    resource_type TEXT NOT NULL,
    resource_id   TEXT NOT NULL,
    vault_id      TEXT NOT NULL,
    details       TEXT NOT NULL,
    address       TEXT NOT NULL,
    user_agent    TEXT NOT NULL,
    request_id    TEXT NOT NULL,
    previous_hash BLOB NOT NULL,
    hash          BLOB NOT NULL
) STRICT;

CREATE INDEX audit_by_resource ON audit (resource_id);
CREATE INDEX audit_by_vault ON audit (vault_id) WHERE vault_id <> '';

-- One row: where the chain starts and ends. The seal is keyed, so that neither end can be moved without the key.
CREATE TABLE audit_ends (
    first_id  INTEGER NOT NULL,
    -- Entries before this one were made with a key that is lost.
    keyed_id  INTEGER NOT NULL,
    last_id   INTEGER NOT NULL,
    last_hash BLOB NOT NULL,
    seal      BLOB NOT NULL
) STRICT;

-- These stop mistakes. Someone who drops them is caught by the chain.
CREATE TRIGGER audit_is_not_edited BEFORE UPDATE ON audit BEGIN
    SELECT raise(ABORT, 'the audit trail is append-only');
END;

CREATE TRIGGER audit_is_not_deleted BEFORE DELETE ON audit WHEN old.id >= (SELECT first_id FROM audit_ends) BEGIN
    SELECT raise(ABORT, 'the audit trail is append-only');
END;
