-- The account's private key under this passkey's PRF, if its owner asked for that.
ALTER TABLE passkeys ADD COLUMN wrapped_private_key BLOB;

CREATE TABLE vaults (
    id            TEXT NOT NULL PRIMARY KEY,
    owner_id      TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    name          BLOB,
    keeps_history INTEGER NOT NULL DEFAULT 1,
    key_version   INTEGER NOT NULL DEFAULT 1,
    -- Grows with every change to the vault, its items, members or machines.
    revision      INTEGER NOT NULL DEFAULT 1,
    bytes         INTEGER NOT NULL DEFAULT 0,
    -- New items start above every erased version, so that a stale If-Match never fits.
    erased_version INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX vaults_by_owner ON vaults (owner_id);

-- The owner is one too. Roles are 1 view, 2 modify, 3 admin.
CREATE TABLE vault_members (
    vault_id    TEXT NOT NULL REFERENCES vaults ON DELETE CASCADE,
    account_id  TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    role        INTEGER NOT NULL,
    wrapped_key BLOB NOT NULL,
    tag         BLOB,
    PRIMARY KEY (vault_id, account_id)
) STRICT;

CREATE INDEX vault_members_by_account ON vault_members (account_id);

-- A credential goes with the membership of whoever made it.
CREATE TABLE vault_machines (
    id          TEXT NOT NULL PRIMARY KEY,
    vault_id    TEXT NOT NULL,
    created_by  TEXT NOT NULL,
    label       TEXT NOT NULL,
    role        INTEGER NOT NULL,
    verifier    BLOB NOT NULL,
    kdf_memory  INTEGER NOT NULL,
    kdf_passes  INTEGER NOT NULL,
    kdf_lanes   INTEGER NOT NULL,
    wrapped_key BLOB NOT NULL,
    owner_copy  BLOB,
    created_at  INTEGER NOT NULL,
    expires_at  INTEGER,
    FOREIGN KEY (vault_id, created_by) REFERENCES vault_members ON DELETE CASCADE
) STRICT;

CREATE INDEX vault_machines_by_member ON vault_machines (vault_id, created_by);

CREATE TABLE items (
    -- Never reused, as the audit trail knows an item by it. The ref changes with the key.
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    vault_id   TEXT NOT NULL REFERENCES vaults ON DELETE CASCADE,
    ref        BLOB NOT NULL,
    version    INTEGER NOT NULL,
    deleted_at INTEGER,
    UNIQUE (vault_id, ref)
) STRICT;

CREATE INDEX items_by_deletion ON items (deleted_at) WHERE deleted_at IS NOT NULL;

CREATE TRIGGER item_removed AFTER DELETE ON items BEGIN
    UPDATE vaults SET erased_version = max(erased_version, old.version) WHERE id = old.vault_id;
END;

CREATE TABLE item_versions (
    item_id    INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
    version    INTEGER NOT NULL,
    -- For the triggers, which run when the item is gone already.
    vault_id   TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    size       INTEGER NOT NULL,
    summary    BLOB,
    nonce      BLOB NOT NULL,
    ciphertext BLOB NOT NULL,
    PRIMARY KEY (item_id, version)
) STRICT;

CREATE TRIGGER version_added AFTER INSERT ON item_versions BEGIN
    UPDATE vaults SET bytes = bytes + new.size WHERE id = new.vault_id;
END;

CREATE TRIGGER version_resized AFTER UPDATE OF size ON item_versions BEGIN
    UPDATE vaults SET bytes = bytes + new.size - old.size WHERE id = new.vault_id;
END;

CREATE TRIGGER version_removed AFTER DELETE ON item_versions BEGIN
    UPDATE vaults SET bytes = bytes - old.size WHERE id = old.vault_id;
END;

-- An import or a rotation arrives here in parts, and then takes effect in one transaction.
CREATE TABLE staged_items (
    id         INTEGER PRIMARY KEY,
    vault_id   TEXT NOT NULL REFERENCES vaults ON DELETE CASCADE,
    -- The account or machine that is uploading.
    holder     TEXT NOT NULL,
    batch      TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    ref        BLOB NOT NULL,
    version    INTEGER NOT NULL,
    old_ref    BLOB,
    size       INTEGER NOT NULL,
    summary    BLOB,
    nonce      BLOB NOT NULL,
    ciphertext BLOB NOT NULL
) STRICT;

CREATE INDEX staged_items_by_holder ON staged_items (holder, batch);
CREATE INDEX staged_items_by_vault ON staged_items (vault_id, holder, size);

CREATE TABLE item_links (
    -- No foreign key, which would slow the claim of every other link.
    link_id TEXT NOT NULL PRIMARY KEY,
    -- No cascade: an item cannot go while a link that was made from it stays.
    item_id INTEGER NOT NULL REFERENCES items
) STRICT;

CREATE INDEX item_links_by_item ON item_links (item_id);
