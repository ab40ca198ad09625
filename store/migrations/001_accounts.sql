-- Times are Unix milliseconds.
CREATE TABLE settings (
    name  TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;

CREATE TABLE accounts (
    id               TEXT NOT NULL PRIMARY KEY,
    name             TEXT NOT NULL,
    contact          TEXT NOT NULL,
    operator         INTEGER NOT NULL,
    suspended        INTEGER NOT NULL DEFAULT 0,
    created_at       INTEGER NOT NULL,
    notes_commitment BLOB
) STRICT;

-- The right to make an account: an operator's invitation, an application that
-- may still await approval, or the first start's set-up link.
CREATE TABLE invitations (
    id         TEXT NOT NULL PRIMARY KEY,
    token_hash BLOB NOT NULL UNIQUE,
    contact    TEXT NOT NULL,
    operator   INTEGER NOT NULL,
    setup      INTEGER NOT NULL,
    approved   INTEGER NOT NULL,
    -- The operator who made it. An invitation from a shell on the host has none.
    invited_by TEXT REFERENCES accounts ON DELETE CASCADE,
    -- The keyed hash of an applicant's address, until an operator approves.
    client     TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    expires_at INTEGER NOT NULL
) STRICT;

CREATE TABLE passphrases (
    account_id          TEXT NOT NULL PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    public_key          BLOB NOT NULL,
    wrapped_private_key BLOB NOT NULL,
    verifier            BLOB NOT NULL,
    srp_salt            BLOB NOT NULL,
    kdf_salt            BLOB NOT NULL,
    kdf_memory          INTEGER NOT NULL,
    kdf_passes          INTEGER NOT NULL,
    kdf_lanes           INTEGER NOT NULL
) STRICT;

CREATE TABLE passkeys (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    account_id    TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    credential_id BLOB NOT NULL UNIQUE,
    public_key    BLOB NOT NULL,
    sign_count    INTEGER NOT NULL,
    prf_salt      BLOB,
    label         TEXT NOT NULL DEFAULT '',
    created_at    INTEGER NOT NULL
) STRICT;

CREATE INDEX passkeys_by_account ON passkeys (account_id);

CREATE TABLE sessions (
    id         TEXT NOT NULL PRIMARY KEY,
    token_hash BLOB NOT NULL,
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    -- NULL after a passphrase sign-in. It outlives the passkey.
    passkey_id INTEGER,
    browser    INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    expires_at INTEGER NOT NULL
) STRICT;

CREATE INDEX sessions_by_account ON sessions (account_id);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);

CREATE TABLE api_keys (
    prefix     TEXT NOT NULL PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    auth_hash  BLOB NOT NULL,
    label      TEXT NOT NULL,
    -- The keyed hash of the address that registered it, kept for a day's quota.
    client     TEXT,
    created_at INTEGER NOT NULL,
    revoked_at INTEGER
) STRICT;

CREATE INDEX api_keys_by_account ON api_keys (account_id);
CREATE INDEX api_keys_by_client ON api_keys (client) WHERE client IS NOT NULL;

-- An account's notes key, encrypted for one API key, one passkey, or, with
-- neither, the account's private key.
CREATE TABLE notes_keys (
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    api_key    TEXT NOT NULL,
    passkey_id INTEGER NOT NULL,
    ciphertext BLOB NOT NULL,
    nonce      BLOB NOT NULL,
    created_at INTEGER NOT NULL,
    PRIMARY KEY (account_id, api_key, passkey_id)
) STRICT;
