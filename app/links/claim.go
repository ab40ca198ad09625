package links

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// Peek tells the holder of a claim token what a link needs, and consumes nothing.
func (l *Links) Peek(w http.ResponseWriter, r *http.Request) error {
	if err := l.peeks.Take(l.clients.Key(r), l.now()); err != nil {
		return err
	}
	request, err := web.ReadJSON[wire.PeekRequest](w, r)
	if err != nil {
		return err
	}
	claim, err := l.newClaim(r, request.Claim, "")
	if err != nil {
		return err
	}
	sealed, err := l.store.PeekLink(r.Context(), claim)
	if err != nil {
		return err
	}
	outside, err := inspect(sealed.Envelope)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.PeekResponse{ExpiresAt: sealed.ExpiresAt, KDF: outside.passphraseKDF(), TriesLeft: sealed.TriesLeft})
}

// Claim hands an envelope over and deletes it.
func (l *Links) Claim(w http.ResponseWriter, r *http.Request) error {
	if err := l.claims.Take(l.clients.Key(r), l.now()); err != nil {
		return err
	}
	request, err := web.ReadJSON[wire.ClaimRequest](w, r)
	if err != nil {
		return err
	}
	claim, err := l.newClaim(r, request.Claim, request.Proof)
	if err != nil {
		return err
	}
	sealed, err := l.store.ClaimLink(r.Context(), claim)
	if wrong, ok := errors.AsType[store.WrongProofError](err); ok {
		return errWrongPassphrase(wrong.TriesLeft)
	} else if err != nil {
		return err
	}
	// An encoder would reformat the envelope, which must come back byte for byte.
	web.WriteRawJSON(w, http.StatusOK,
		fmt.Appendf(nil, `{"envelope":%s,"expires_at":"%s"}`, sealed.Envelope, sealed.ExpiresAt.Format(time.RFC3339Nano)))
	return nil
}

func (l *Links) newClaim(r *http.Request, token, proof string) (store.Claim, error) {
	claim := store.Claim{ID: r.PathValue("id"), ClaimHash: hashToken(token), ProofHash: hashToken(proof), At: l.now()}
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
	failure.Body.TriesLeft = &triesLeft
	return failure
}
