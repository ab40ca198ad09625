package store

import (
	"context"
	"errors"
	"time"
)

// Link is a one-time link as the server knows it.
type Link struct {
	ID        string
	ClaimHash []byte
	// ProofHash is nil if the server cannot check the passphrase.
	ProofHash []byte
	TriesLeft int
	// Owner is whose quota it counts against.
	Owner string
	// AccountID and APIKey are empty for an anonymous sender.
	AccountID, APIKey string
	// Locked means that the envelope has a passphrase.
	Locked    bool
	CreatedAt time.Time
	ExpiresAt time.Time
	Envelope  []byte
}

// Claim is what a caller shows to get at a link.
type Claim struct {
	ID        string
	ClaimHash []byte
	// ProofHash is nil if the caller offers no proof.
	ProofHash []byte
	At        time.Time
}

// Sealed is what a [Claim] gets to see of a link.
type Sealed struct {
	Envelope  []byte
	ExpiresAt time.Time
	TriesLeft int
}

// WrongProofError means that the link is still there, unless TriesLeft is 0.
type WrongProofError struct{ TriesLeft int }

func (WrongProofError) Error() string { return "wrong passphrase proof" }

const claimMatches = `id = ?1 AND claim_hash = ?2 AND expires_at > ?3`

// CreateLink stores a link if it fits the quota.
func (s *Store) CreateLink(ctx context.Context, link Link, quota Quota) error {
	var refusal error
	err := s.writer.do(ctx, func(c *writeConn) (err error) {
		// A refusal still commits, to keep the room that admit made.
		if refusal, err = admit(c, link, quota); refusal != nil || err != nil {
			return err
		}
		return c.exec(`INSERT INTO links (id, claim_hash, proof_hash, tries_left, owner, account_id, api_key, locked,
			created_at, expires_at, size, envelope) VALUES (?, ?, ?, ?, ?, nullif(?, ''), nullif(?, ''), ?, ?, ?, ?, ?)`,
			link.ID, link.ClaimHash, link.ProofHash, link.TriesLeft, link.Owner, link.AccountID, link.APIKey, link.Locked,
			link.CreatedAt.UnixMilli(), link.ExpiresAt.UnixMilli(), len(link.Envelope), link.Envelope)
	})
	if err != nil {
		return err
	}
	return refusal
}

// PeekLink reads a link and changes nothing. It ignores the claim's proof.
func (s *Store) PeekLink(ctx context.Context, claim Claim) (Sealed, error) {
	return scanSealed(s.queryRow(ctx, `SELECT envelope, expires_at, tries_left FROM links WHERE `+claimMatches,
		claim.ID, claim.ClaimHash, claim.At.UnixMilli()))
}

// ClaimLink deletes a link and returns it, to one caller only. A link that is
// missing, expired or not matched by the claim hash is ErrNotFound.
func (s *Store) ClaimLink(ctx context.Context, claim Claim) (Sealed, error) {
	var sealed Sealed
	var refusal error
	err := s.writer.do(ctx, func(c *writeConn) (err error) {
		refusal = nil
		sealed, err = scanSealed(c.queryRow(`DELETE FROM links WHERE `+claimMatches+`
			AND (?4 IS NULL OR proof_hash IS NULL OR proof_hash = ?4) RETURNING envelope, expires_at, tries_left`,
			claim.ID, claim.ClaimHash, claim.At.UnixMilli(), claim.ProofHash))
		if errors.Is(err, ErrNotFound) && claim.ProofHash != nil {
			refusal, err = countWrongProof(c, claim)
		}
		return err
	})
	if err != nil {
		return Sealed{}, err
	}
	return sealed, refusal
}

func countWrongProof(c *writeConn, claim Claim) (refusal, err error) {
	var wrong WrongProofError
	err = c.queryRow(`UPDATE links SET tries_left = tries_left - 1 WHERE `+claimMatches+` RETURNING tries_left`,
		claim.ID, claim.ClaimHash, claim.At.UnixMilli()).scan(&wrong.TriesLeft)
	if err == nil && wrong.TriesLeft == 0 {
		err = c.exec(`DELETE FROM links WHERE id = ?`, claim.ID)
	}
	return wrong, err
}

func scanSealed(r row) (sealed Sealed, err error) {
	err = r.scan(&sealed.Envelope, instant{&sealed.ExpiresAt}, &sealed.TriesLeft)
	return sealed, err
}
