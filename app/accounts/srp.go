package accounts

import (
	"context"
	"crypto/hmac"
	"errors"
	"net/http"

	"secrt/app/internal/srp"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	saltBytes       = 16
	accountIDLength = 36
)

type handshake struct {
	accountID  string
	client     string
	proofs     srp.Proofs
	passphrase store.Passphrase
}

const handshakesAtOnce = 8

// StartSRP answers the same way, and at the same cost, whether or not the account exists.
func (a *Accounts) StartSRP(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.SRPStartRequest](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	if request.AccountID == "" || len(request.AccountID) > 2*accountIDLength {
		return web.BadRequest("account_id must be the account's id, as in its Emergency Kit")
	}
	p, err := a.passphraseOrDecoy(r.Context(), request.AccountID)
	if err != nil {
		return err
	}
	var started wire.SRPStartResponse
	err = a.handshakeTurns.Take(r.Context(), func() error {
		public, proofs, err := srp.Answer(request.AccountID, p.SRPSalt, p.Verifier, request.A)
		if err != nil {
			return web.BadRequest("A must be a number from 1 to N-1")
		}
		id, _ := a.handshakes.add(handshake{request.AccountID, a.clients.Key(r), proofs, p})
		started = wire.SRPStartResponse{
			HandshakeID: id, SRPSalt: p.SRPSalt, KDFSalt: p.KDFSalt, B: public, KDF: wire.KDF{MemoryKiB: p.MemoryKiB, Passes: p.Passes, Lanes: p.Lanes},
		}
		return nil
	})
	return web.Reply(w, started, err)
}

func (a *Accounts) passphraseOrDecoy(ctx context.Context, accountID string) (store.Passphrase, error) {
	salts := keyedHash(a.secrets.Decoy, "salts:", accountID)
	decoy := store.Passphrase{
		Verifier: keyedHash(a.secrets.Decoy, "verifier:", accountID), SRPSalt: salts[:saltBytes], KDFSalt: salts[saltBytes:],
		MemoryKiB: leastKDF.MemoryKiB, Passes: leastKDF.Passes, Lanes: leastKDF.Lanes,
	}
	passphrase, err := a.store.Passphrase(ctx, accountID)
	if errors.Is(err, store.ErrNotFound) {
		return decoy, nil
	}
	return passphrase, err
}

// FinishSRP checks the client's proof and starts a session. Right or wrong, the handshake is spent.
func (a *Accounts) FinishSRP(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.SRPFinishRequest](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	if request.HandshakeID == "" {
		client := a.clients.Key(r) // Or anyone who knows the account id could spend its owner's handshakes.
		request.HandshakeID = a.handshakes.latest(func(h handshake) bool { return h.accountID == request.AccountID && h.client == client })
	}
	h, found := a.handshakes.take(request.HandshakeID)
	if !found || h.accountID != request.AccountID || !hmac.Equal(request.M1, h.proofs.Client) {
		if h.passphrase.PublicKey != nil { // A decoy has none.
			store.Refuse(r.Context(), store.AccountTarget(h.accountID))
		}
		return web.ErrUnauthorized
	}
	session, token := a.newSession(r)
	account, err := a.store.SignInWithPassphrase(r.Context(), h.accountID, h.passphrase.Verifier, session)
	if err != nil {
		return orUnauthorized(err)
	}
	response := wire.SRPFinishResponse{
		M2: h.proofs.Server, Session: token, ExpiresAt: session.ExpiresAt, Name: account.Name, WrappedPrivateKey: h.passphrase.WrappedPrivateKey,
	}
	if stored, err := a.notesKeyAtSignIn(r.Context(), store.Holder{AccountID: account.ID}); err != nil {
		return err
	} else if stored != nil {
		response.NotesKey = &stored.WrappedKey
	}
	a.setCookie(w, r, token, sessionLifetime)
	return web.WriteJSON(w, http.StatusOK, response)
}
