CREATE TABLE links (
    id          TEXT NOT NULL PRIMARY KEY,
    kind        TEXT NOT NULL,
    claim_hash  BLOB NOT NULL,
    proof_hash  BLOB,
    tries_left  INTEGER NOT NULL,
    strict      INTEGER NOT NULL,
    views_left  INTEGER NOT NULL,
    -- Prefixes with spaces between them, and keyed hashes of 32 bytes each.
    networks    TEXT NOT NULL,
    recipients  BLOB,
    owner       TEXT NOT NULL CHECK (owner <> ''),
    account_id  TEXT REFERENCES accounts,
    has_receipt INTEGER NOT NULL,
    expires_at  INTEGER NOT NULL,
    -- Of the envelope and the receipt's note.
    size        INTEGER NOT NULL,
    -- Last, so that reading the other columns does not walk its pages.
    envelope    BLOB NOT NULL
) STRICT;

CREATE INDEX links_by_expiry ON links (expires_at);
CREATE INDEX links_by_account ON links (account_id) WHERE account_id IS NOT NULL;

-- What a sender may know of a link. It has the link's id, and outlives it.
CREATE TABLE receipts (
    id             TEXT NOT NULL PRIMARY KEY,
    kind           TEXT NOT NULL,
    state          TEXT NOT NULL,
    manage_hash    BLOB,
    account_id     TEXT REFERENCES accounts ON DELETE CASCADE,
    api_key        TEXT,
    locked         INTEGER NOT NULL,
    size           INTEGER NOT NULL,
    max_views      INTEGER NOT NULL,
    views          INTEGER NOT NULL DEFAULT 0,
    changes        INTEGER NOT NULL DEFAULT 0,
    created_at     INTEGER NOT NULL,
    expires_at     INTEGER NOT NULL,
    answered_at    INTEGER,
    opened_at      INTEGER,
    last_opened_at INTEGER,
    ended_at       INTEGER,
    -- The sender's mail address, sealed with the server's key. It goes with the link, as does request_key.
    notify         BLOB,
    request_key    BLOB,
    note           BLOB
) STRICT;

CREATE INDEX receipts_by_account ON receipts (account_id, ended_at);
CREATE INDEX receipts_by_end ON receipts (ended_at) WHERE ended_at IS NOT NULL;

-- Running totals, so that a quota check costs the same however many links
-- there are. The row whose owner is '' counts everyone.
CREATE TABLE link_usage (
    owner TEXT NOT NULL PRIMARY KEY,
    links INTEGER NOT NULL,
    bytes INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
