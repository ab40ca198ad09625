-- A link's large files. It has the id that its link will have, and outlives that while there is a lease.
CREATE TABLE uploads (
    id         TEXT NOT NULL PRIMARY KEY,
    token_hash BLOB NOT NULL,
    owner      TEXT NOT NULL,
    account_id TEXT NOT NULL,
    -- open, then linked, then doomed: only waiting to be erased, a chunk at a time.
    state      TEXT NOT NULL,
    files      INTEGER NOT NULL,
    -- Bytes of content: announced, and arrived.
    announced  INTEGER NOT NULL,
    size       INTEGER NOT NULL DEFAULT 0,
    chunks     INTEGER NOT NULL DEFAULT 0,
    touched_at INTEGER NOT NULL
) STRICT;

CREATE INDEX uploads_by_owner ON uploads (owner);
CREATE INDEX uploads_by_state ON uploads (state, touched_at);

CREATE TABLE chunks (
    upload_id TEXT NOT NULL REFERENCES uploads,
    number    INTEGER NOT NULL,
    data      BLOB NOT NULL,
    PRIMARY KEY (upload_id, number)
) STRICT;

-- One view's right to download the chunks.
CREATE TABLE leases (
    token_hash BLOB NOT NULL PRIMARY KEY,
    upload_id  TEXT NOT NULL REFERENCES uploads ON DELETE CASCADE,
    created_at INTEGER NOT NULL,
    expires_at INTEGER NOT NULL
) STRICT;

CREATE INDEX leases_by_upload ON leases (upload_id);
CREATE INDEX leases_by_expiry ON leases (expires_at);
