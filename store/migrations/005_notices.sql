-- Webhooks and mails that have yet to be delivered.
CREATE TABLE notices (
    id         INTEGER PRIMARY KEY,
    message_id TEXT NOT NULL,
    by_mail    INTEGER NOT NULL,
    -- A mail's address, sealed with the server's key.
    recipient  BLOB,
    type       TEXT NOT NULL,
    subject    TEXT NOT NULL,
    account_id TEXT NOT NULL,
    views_left INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    failures   INTEGER NOT NULL DEFAULT 0,
    due_at     INTEGER NOT NULL
) STRICT;

CREATE INDEX notices_by_due ON notices (by_mail, due_at);
