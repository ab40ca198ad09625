package links

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"time"

	"secrt/app/internal/random"
	"secrt/app/notify"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

var errWrongRecipient = web.Errorf(http.StatusForbidden, wire.CodeWrongRecipient, "the sender did not name that mail address; the link has not been used")

// Peek tells the holder of a claim token what a link needs, and consumes nothing.
func (l *Links) Peek(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadLimited[wire.PeekRequest](w, r, l.peeks, l.clients.Key(r), l.now())
	if err != nil {
		return err
	}
	link, _, err := l.peek(r, request.Claim)
	if err != nil {
		return err
	}
	outside, err := inspect(link.Envelope)
	var upload store.Upload
	if err == nil && link.Kind == wire.KindFiles {
		upload, err = l.store.LinkedUpload(r.Context(), link.ID)
	}
	return web.Reply(w, wire.PeekResponse{
		ExpiresAt: link.ExpiresAt, KDF: outside.passphraseKDF(), TriesLeft: link.TriesLeft, Strict: link.Strict,
		Kind: link.Kind, ViewsLeft: link.ViewsLeft, NeedsCode: link.Recipients != nil, Files: upload.Files, FileBytes: upload.Size,
	}, err)
}

func (l *Links) peek(r *http.Request, token string) (link store.Link, claim store.Claim, err error) {
	if claim, err = l.newClaim(r, token, ""); err == nil {
		link, err = l.store.PeekLink(r.Context(), claim)
	}
	return link, claim, err
}

// SendCode mails a code to one of the addresses that a link is for.
func (l *Links) SendCode(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadLimited[wire.CodeRequest](w, r, l.peeks, l.clients.Key(r), l.now())
	if err != nil {
		return err
	}
	link, address, err := l.findRecipient(r, request.Claim, request.Email)
	if err != nil {
		return err
	}
	return web.OK(w, l.mail.SendLinkCode(r, link.ID, address))
}

func (l *Links) findRecipient(r *http.Request, token, email string) (link store.Link, address notify.Address, err error) {
	if link, _, err = l.peek(r, token); err == nil {
		address, err = notify.ParseAddress(email)
	}
	if err == nil && !link.Lists(l.mail.RecipientHash(link.ID, address)) {
		err = link.Refuse(r.Context(), errWrongRecipient)
	}
	return link, address, err
}

// Claim hands an envelope over, and with its last view deletes it.
func (l *Links) Claim(w http.ResponseWriter, r *http.Request) (err error) {
	request, err := web.ReadLimited[wire.ClaimRequest](w, r, l.claims, l.clients.Key(r), l.now())
	if err != nil {
		return err
	}
	claim, err := l.newClaim(r, request.Claim, request.Proof)
	if err != nil {
		return err
	}
	if claim.Kind = cmp.Or(request.Kind, wire.KindSecret); claim.Kind == wire.KindRequest {
		return web.BadRequest("a request is answered, not claimed")
	}
	if request.Email != "" {
		var settle func(used bool)
		if claim.Recipient, settle, err = l.proveRecipient(r, request); err != nil {
			return err
		}
		defer func() { settle(err == nil) }() // A mistyped passphrase does not cost the code.
	}
	var lease string
	if claim.Kind == wire.KindFiles {
		lease = random.Token()
		claim.LeaseHash = hashToken(lease)
	}
	link, err := l.store.ClaimLink(r.Context(), claim)
	if wrong, ok := errors.AsType[store.WrongProofError](err); ok {
		return errWrongPassphrase(wrong.TriesLeft)
	} else if err != nil {
		return err
	}
	// An encoder would reformat the envelope, which must come back byte for byte.
	answer := append(append(make([]byte, 0, len(link.Envelope)+160), `{"envelope":`...), link.Envelope...)
	answer = append(link.ExpiresAt.AppendFormat(append(answer, `,"expires_at":"`...), time.RFC3339Nano), '"')
	if link.ViewsLeft > 0 {
		answer = fmt.Appendf(answer, `,"views_left":%d`, link.ViewsLeft)
	}
	if lease != "" {
		answer = fmt.Appendf(answer, `,"lease":"%s"`, lease)
	}
	web.WriteRawJSON(w, http.StatusOK, append(answer, '}'))
	return nil
}

func (l *Links) proveRecipient(r *http.Request, request wire.ClaimRequest) (hash []byte, settle func(used bool), err error) {
	link, address, err := l.findRecipient(r, request.Claim, request.Email)
	if err != nil {
		return nil, nil, err
	}
	if settle, err = l.mail.CheckCode(link.ID, address, request.Code); err != nil {
		return nil, nil, link.Refuse(r.Context(), err)
	}
	return l.mail.RecipientHash(link.ID, address), settle, nil
}

func (l *Links) newClaim(r *http.Request, token, proof string) (store.Claim, error) {
	claim := store.Claim{ID: r.PathValue("id"), ClaimHash: hashToken(token), ProofHash: hashToken(proof), Address: l.site.Proxies.ClientAddress(r), At: l.now()}
	switch {
	case token == "":
		return claim, web.BadRequest("claim is required")
	case claim.ClaimHash == nil:
		return claim, web.ErrNotFound
	case proof != "" && claim.ProofHash == nil:
		return claim, errNotAToken("passphrase_proof")
	}
	return claim, nil
}

func hashToken(text string) []byte {
	token := decodeToken(text)
	if token == nil {
		return nil
	}
	hash := sha256.Sum256(token)
	return hash[:]
}

func errWrongPassphrase(triesLeft int) error {
	failure := web.Errorf(http.StatusForbidden, wire.CodeWrongPassphrase, "wrong passphrase; tries left: %d", triesLeft)
	if triesLeft == 0 {
		failure.Body.Message = "wrong passphrase; that was the last try, so the secret is destroyed"
	}
	return failure.WithTries(triesLeft)
}
