package links

import (
	"crypto/sha256"
	"net/http"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	passphraseTries = 10
	idLength        = 12 // 71 random bits
)

var errAccountRequired = web.Errorf(http.StatusUnauthorized, wire.CodeAccountRequired, "this server lets only account holders send; sign in first")

// Sending is a handler that makes something within a sender's limits.
type Sending func(w http.ResponseWriter, r *http.Request, t tier, owner string) error

// AsSender applies the limits of the caller's account, which all its keys share, or else of the caller's address.
func (l *Links) AsSender(handler Sending) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		t, owner := l.authed, "user:"+web.AccountID(r)
		if web.AccountID(r) == "" {
			if t, owner = l.public, l.clients.Key(r); l.policy.RequireAccount {
				return errAccountRequired
			}
		}
		if err := t.creates.Take(owner, l.now()); err != nil {
			return err
		}
		return handler(w, r, t, owner)
	}
}

// Create stores an envelope.
func (l *Links) Create(w http.ResponseWriter, r *http.Request, t tier, owner string) error {
	var request wire.CreateRequest
	if err := t.body.Read(w, r, &request); err != nil {
		return err
	}
	if int64(len(request.Envelope)) > t.MaxEnvelopeBytes {
		return t.body.TooLarge
	}
	link, err := newLink(request, owner, l.now())
	if err != nil {
		return err
	}
	link.AccountID, link.APIKey = web.AccountID(r), web.Caller(r).APIKey
	if err := setKind(&link, request); err != nil {
		return err
	}
	var manageToken []byte
	if link.Kind == wire.KindFiles {
		manageToken = setUpload(&link, request.Upload)
	}
	if err := l.applyOptions(&link, request.LinkOptions); err != nil {
		return err
	}
	created := wire.CreateResponse{ID: link.ID, ShareURL: l.shareURL(r, link.Kind, link.ID), ShareURLInferred: l.site.URL == nil, ExpiresAt: link.ExpiresAt}
	// A mail to the sender hangs on the receipt.
	if link.ManageHash == nil && (request.Receipt || link.Notify != nil) {
		if created.ManageToken = manageToken; manageToken == nil {
			created.ManageToken = random.Bytes(sha256.Size)
		}
		hash := sha256.Sum256(created.ManageToken)
		link.ManageHash = hash[:]
	}
	if err = l.store.CreateLink(r.Context(), link, t.quota); err != nil && link.Kind == wire.KindFiles {
		if earlier, lookErr := l.store.LinkOfUpload(r.Context(), link); lookErr == nil {
			created.ExpiresAt, err = earlier.ExpiresAt, nil
		}
	}
	if err != nil {
		return l.explainFiles(link.AccountID, err)
	}
	return web.WriteJSON(w, http.StatusCreated, created)
}

func (l *Links) shareURL(r *http.Request, kind wire.Kind, id string) string {
	if kind == wire.KindRequest {
		return l.site.BaseURL(r) + "/r/" + id
	}
	return l.site.BaseURL(r) + "/s/" + id
}

func newLink(request wire.CreateRequest, owner string, now time.Time) (store.Link, error) {
	link := store.Link{
		ID: random.Text(random.Alphanumeric, idLength), Owner: owner, CreatedAt: now.UTC().Truncate(time.Millisecond), Envelope: request.Envelope,
		ClaimHash: decodeToken(request.ClaimHash), ProofHash: decodeToken(request.ProofHash),
	}
	outside, err := inspect(link.Envelope)
	if err != nil {
		return link, err
	}
	link.Locked = outside.passphraseKDF() != nil
	if link.ClaimHash == nil {
		return link, errNotAToken("claim_hash")
	}
	if request.ProofHash != "" {
		if link.ProofHash == nil {
			return link, errNotAToken("passphrase_proof_hash")
		}
		if !link.Locked {
			return link, web.BadRequest("passphrase_proof_hash needs an envelope that has a passphrase")
		}
		link.TriesLeft = passphraseTries
	}
	return link, nil
}

func (p Policy) lifetime(asked *int64) (time.Duration, error) {
	switch {
	case asked == nil:
		return p.DefaultTTL, nil
	case *asked < 1 || *asked > seconds(p.MaxTTL):
		return 0, p.errTTL()
	}
	return time.Duration(*asked) * time.Second, nil
}

func (p Policy) errTTL() error {
	return web.BadRequest("ttl_seconds must be a whole number from 1 to %d", seconds(p.MaxTTL))
}
