package store

import "context"

// Passphrase is what lets a passphrase and Secret Key sign in. None of it decrypts anything.
type Passphrase struct {
	PublicKey, WrappedPrivateKey []byte
	Verifier, SRPSalt, KDFSalt   []byte
	MemoryKiB, Passes            uint32
	Lanes                        uint8
}

func insertPassphrase(c *writeConn, accountID string, p Passphrase) error {
	return c.exec(`INSERT INTO passphrases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		accountID, p.PublicKey, p.WrappedPrivateKey, p.Verifier, p.SRPSalt, p.KDFSalt, p.MemoryKiB, p.Passes, p.Lanes)
}

// AddPassphrase gives an account its first. A second is ErrExists.
func (s *Store) AddPassphrase(ctx context.Context, accountID string, p Passphrase) error {
	return s.act(ctx, event(PassphraseSet, AccountTarget(accountID)), func(c *writeConn) error { return insertPassphrase(c, accountID, p) })
}

// Passphrase returns an account's.
func (s *Store) Passphrase(ctx context.Context, accountID string) (p Passphrase, err error) {
	err = s.queryRow(ctx, `SELECT public_key, wrapped_private_key, verifier, srp_salt, kdf_salt, kdf_memory, kdf_passes, kdf_lanes
		FROM passphrases WHERE account_id = ?`, accountID).
		scan(&p.PublicKey, &p.WrappedPrivateKey, &p.Verifier, &p.SRPSalt, &p.KDFSalt, &p.MemoryKiB, &p.Passes, &p.Lanes)
	return p, err
}

// RotatePassphrase replaces all but the public key, and ends the account's other
// sessions. Of two sessions that race, the second finds itself ended: ErrNotFound.
func (s *Store) RotatePassphrase(ctx context.Context, accountID, sessionID string, p Passphrase) error {
	return s.act(ctx, event(PassphraseSet, AccountTarget(accountID)), func(c *writeConn) error {
		err := c.changeOne(`UPDATE passphrases SET wrapped_private_key = ?, verifier = ?, srp_salt = ?, kdf_salt = ?,
			kdf_memory = ?, kdf_passes = ?, kdf_lanes = ? WHERE account_id = (SELECT account_id FROM sessions WHERE id = ?)`,
			p.WrappedPrivateKey, p.Verifier, p.SRPSalt, p.KDFSalt, p.MemoryKiB, p.Passes, p.Lanes, sessionID)
		if err != nil {
			return err
		}
		return c.exec(`DELETE FROM sessions WHERE account_id = ? AND id <> ?`, accountID, sessionID)
	})
}
