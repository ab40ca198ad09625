package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"net/netip"
	"slices"
	"time"

	"secrt/app/wire"
)

const recipientBytes = sha256.Size

// The reasons to refuse a claim that has the right token. None of them uses anything up.
var (
	ErrWrongNetwork  = errors.New("the link does not open from this network")
	ErrWrongKind     = errors.New("the link is of another kind")
	ErrCodeRequired  = errors.New("the link needs a mailed code")
	ErrProofRequired = errors.New("the link needs a passphrase proof")
)

// WrongProofError means that the link is still there, unless TriesLeft is 0.
type WrongProofError struct{ TriesLeft int }

func (WrongProofError) Error() string { return "wrong passphrase proof" }

// Claim is what a caller shows to get at a link.
type Claim struct {
	ID string
	// Kind is the one that the caller can handle.
	Kind      wire.Kind
	ClaimHash []byte
	// ProofHash and Recipient, the hash of an address that the caller has proved, may be nil.
	ProofHash, Recipient []byte
	// LeaseHash is that of the lease to grant, if the link has files.
	LeaseHash []byte
	Address   netip.Addr
	At        time.Time
}

// Lists reports whether the hash is that of one of the link's recipients.
func (l Link) Lists(recipient []byte) bool {
	for listed := range slices.Chunk(l.Recipients, recipientBytes) {
		if bytes.Equal(listed, recipient) {
			return true
		}
	}
	return false
}

// Refuse notes, for the audit trail, that the caller was turned away from the link.
func (l Link) Refuse(ctx context.Context, reason error) error {
	Refuse(ctx, l.target())
	return reason
}

// find is ErrNotFound for a link that is missing, expired or not matched by the claim hash.
func (claim Claim) find(ctx context.Context, queryRow rowReader) (Link, error) {
	link, err := scanLink(queryRow(selectWholeLinks+`id = ? AND expires_at > ?`, claim.ID, claim.At.UnixMilli()))
	switch {
	case err != nil:
		return Link{}, err
	case !hmac.Equal(link.ClaimHash, claim.ClaimHash):
		return Link{}, link.Refuse(ctx, ErrNotFound)
	case link.Networks != nil && !slices.ContainsFunc(link.Networks, func(n netip.Prefix) bool { return n.Contains(claim.Address) }):
		return Link{}, link.Refuse(ctx, ErrWrongNetwork)
	}
	return link, nil
}

// PeekLink reads a link and changes nothing. It checks only the token and the network.
func (s *Store) PeekLink(ctx context.Context, claim Claim) (Link, error) {
	return claim.find(ctx, s.reader(ctx))
}

// ClaimLink spends one of a link's views, and with the last one deletes it.
func (s *Store) ClaimLink(ctx context.Context, claim Claim) (link Link, err error) {
	var refusal error
	err = s.writer.doCarefully(ctx, func(c *writeConn) (err error) {
		refusal = nil
		switch link, err = claim.find(ctx, c.queryRow); {
		case err != nil:
			return err
		case link.Kind != claim.Kind:
			return ErrWrongKind
		case link.Recipients != nil && !link.Lists(claim.Recipient):
			return link.Refuse(ctx, ErrCodeRequired)
		case link.Strict && claim.ProofHash == nil:
			return link.Refuse(ctx, ErrProofRequired)
		case link.ProofHash != nil && claim.ProofHash != nil && !hmac.Equal(link.ProofHash, claim.ProofHash):
			link.TriesLeft--
			refusal = WrongProofError{link.TriesLeft}
			return spendTry(c, link, claim.At)
		}
		if link.ViewsLeft--; link.Kind == wire.KindFiles {
			if err := grantLease(c, link.ID, claim.LeaseHash, claim.At); err != nil {
				return err
			}
		}
		return spendView(c, link, claim.At)
	})
	if err := cmp.Or(err, refusal); err != nil {
		return Link{}, err
	}
	return link, nil
}

func spendTry(c *writeConn, link Link, now time.Time) error {
	if err := c.record(event(AccessDenied, link.target(), "reason", wire.CodeWrongPassphrase, "tries_left", link.TriesLeft)); err != nil {
		return err
	}
	if link.TriesLeft == 0 {
		return endLink(c, link, wire.StateDestroyed, now)
	}
	return c.exec(`UPDATE links SET tries_left = ? WHERE id = ?`, link.TriesLeft, link.ID)
}

func spendView(c *writeConn, link Link, now time.Time) (err error) {
	notice := link.notice(NoticeOpened, now)
	if link.hasReceipt {
		// Nobody needs a mail about an answer that they have opened themselves.
		err = c.queryRow(`UPDATE receipts SET views = views + 1, opened_at = coalesce(opened_at, ?1), last_opened_at = ?1
			WHERE id = ?2 RETURNING iif(answered_at IS NULL, notify, NULL)`, now.UnixMilli(), link.ID).scan(&notice.Recipient)
	}
	if err := cmp.Or(err, c.announce(notice), c.record(event(SharedSecretAccessed, link.target(), "views_left", link.ViewsLeft))); err != nil {
		return err
	}
	if link.ViewsLeft == 0 {
		return endLink(c, link, wire.StateOpened, now)
	}
	return c.exec(`UPDATE links SET views_left = ? WHERE id = ?`, link.ViewsLeft, link.ID)
}

// AnswerRequest puts an answer in a request's place, for the asker alone to claim. It then lives as long again.
func (s *Store) AnswerRequest(ctx context.Context, claim Claim, answer []byte, quota Quota) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		link, err := claim.find(ctx, c.queryRow)
		if err != nil {
			return err
		}
		if link.Kind != wire.KindRequest {
			return ErrWrongKind
		}
		if err := resizeLink(c, link.ID, int64(len(answer)-len(link.Envelope)), quota); err != nil {
			return err
		}
		notice := link.notice(NoticeAnswered, claim.At)
		return cmp.Or(
			c.queryRow(`UPDATE receipts SET state = ?1, size = ?2, answered_at = ?3, expires_at = ?3 + expires_at - created_at WHERE id = ?4 RETURNING notify`,
				string(wire.StateAnswered), len(answer), claim.At.UnixMilli(), link.ID).scan(&notice.Recipient),
			c.exec(`UPDATE links SET kind = ?1, envelope = ?2, (claim_hash, expires_at) = (SELECT manage_hash, expires_at FROM receipts WHERE id = ?3) WHERE id = ?3`,
				string(wire.KindAnswer), answer, link.ID),
			c.announce(notice), c.record(event(RequestAnswered, link.target())))
	})
}
