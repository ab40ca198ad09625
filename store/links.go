package store

import (
	"cmp"
	"context"
	"net/netip"
	"strings"
	"time"

	"secrt/app/wire"
)

// Link is a link as the server knows it.
type Link struct {
	ID        string
	Kind      wire.Kind
	ClaimHash []byte
	// ProofHash is nil if the server cannot check the passphrase. Strict makes the proof a must.
	ProofHash []byte
	Strict    bool
	TriesLeft int
	ViewsLeft int
	// Networks and Recipients, which are keyed hashes end to end, are empty if anyone may claim.
	Networks   []netip.Prefix
	Recipients []byte
	// Owner is whose quota it counts against. AccountID is empty for an anonymous sender.
	Owner, AccountID string
	ExpiresAt        time.Time
	Envelope         []byte

	// These go to the receipt, which a link has if it has an account or a ManageHash. They are not read back.
	CreatedAt          time.Time
	APIKey             string
	Locked             bool
	ManageHash, Notify []byte
	// Upload has the TokenHash and Chunks of a new link's files.
	Upload Upload

	hasReceipt bool
	size       int64
}

func (l Link) target() Target { return Target{Type: "link", ID: l.ID, anonymous: l.AccountID == ""} }

// CreateLink stores a link if it fits the quota.
func (s *Store) CreateLink(ctx context.Context, link Link, quota Quota) error {
	var refusal error
	do := s.writer.doCarefully
	if link.Kind == wire.KindFiles {
		do = s.writer.do
	}
	err := do(ctx, func(c *writeConn) (err error) {
		// A refusal still commits, to keep the room that admit made.
		if refusal, err = admit(c, link, quota); refusal != nil || err != nil {
			return err
		}
		return insertLink(c, link)
	})
	return cmp.Or(err, refusal)
}

func insertLink(c *writeConn, l Link) (err error) {
	if l.Kind == wire.KindFiles {
		if l.Upload.Size, err = linkUpload(c, l); err != nil {
			return err
		}
	}
	var networks []string
	for _, network := range l.Networks {
		networks = append(networks, network.String())
	}
	l.hasReceipt = l.AccountID != "" || l.ManageHash != nil
	err = c.exec(`INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?, ?)`,
		l.ID, string(l.Kind), l.ClaimHash, l.ProofHash, l.TriesLeft, l.Strict, l.ViewsLeft, strings.Join(networks, " "), l.Recipients,
		l.Owner, l.AccountID, l.hasReceipt, l.ExpiresAt.UnixMilli(), len(l.Envelope), l.Envelope)
	if err = cmp.Or(err, c.count(l.Owner, 1, int64(len(l.Envelope)))); err == nil && l.hasReceipt {
		err = insertReceipt(c, l)
	}
	if err != nil || !c.recording.covers(l.target()) {
		return err
	}
	action := SecretShared
	if l.Kind == wire.KindRequest {
		action = RequestCreated
	}
	return c.record(event(action, l.target(), "expires_at", l.ExpiresAt, "max_views", l.ViewsLeft, "passphrase", l.Locked,
		"strict", l.Strict, "networks", len(l.Networks), "recipients", len(l.Recipients)/recipientBytes, "file_bytes", l.Upload.Size))
}

// selectLinks leaves the envelope out.
const (
	linkColumns = `id, kind, claim_hash, proof_hash, strict, tries_left, views_left, networks, recipients,
		owner, coalesce(account_id, ''), has_receipt, expires_at, size`
	selectLinks      = `SELECT ` + linkColumns + `, NULL FROM links WHERE `
	selectWholeLinks = `SELECT ` + linkColumns + `, envelope FROM links WHERE `
)

func scanLink(r row) (l Link, err error) {
	var networks string
	err = r.scan(&l.ID, (*string)(&l.Kind), &l.ClaimHash, &l.ProofHash, &l.Strict, &l.TriesLeft, &l.ViewsLeft, &networks, &l.Recipients,
		&l.Owner, &l.AccountID, &l.hasReceipt, instant{&l.ExpiresAt}, &l.size, &l.Envelope)
	for text := range strings.FieldsSeq(networks) {
		network, _ := netip.ParsePrefix(text) // A damaged one holds no address.
		l.Networks = append(l.Networks, network)
	}
	return l, err
}
