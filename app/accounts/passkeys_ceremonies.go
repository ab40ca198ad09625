package accounts

import (
	"net/http"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

type purpose int

const (
	toRegister purpose = iota + 1
	toSignIn
	toAdd
)

// ceremony is a challenge that waits for an authenticator's answer.
type ceremony struct {
	purpose   purpose
	challenge string
	// account is the one to make, or by its ID the one to add to.
	account store.NewAccount
}

func (a *Accounts) challenge(w http.ResponseWriter, c ceremony) error {
	c.challenge = random.Token()
	id, expiresAt := a.ceremonies.add(c)
	return web.WriteJSON(w, http.StatusOK, wire.Challenge{ID: id, Challenge: c.challenge, ExpiresAt: expiresAt})
}

// StartRegister begins an account that signs in with a passkey.
func (a *Accounts) StartRegister(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.RegisterStartRequest](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	account, err := a.newAccount(r.Context(), request.Token, request.Name)
	if err != nil {
		return err
	}
	return a.challenge(w, ceremony{purpose: toRegister, account: account})
}

// FinishRegister makes the account and signs it in.
func (a *Accounts) FinishRegister(w http.ResponseWriter, r *http.Request) error {
	c, passkey, err := a.attested(w, r, toRegister)
	if err != nil {
		return err
	}
	c.account.Passkey, c.account.CreatedAt = &passkey, passkey.CreatedAt
	if err := a.store.CreateAccount(r.Context(), c.account); err != nil {
		return err
	}
	return a.signInWithPasskey(w, r, passkey, passkey.SignCount)
}

// StartAddPasskey begins another passkey for the caller's account.
func (a *Accounts) StartAddPasskey(w http.ResponseWriter, r *http.Request) error {
	if err := a.signIns.Take(a.clients.Key(r), a.now()); err != nil {
		return err
	}
	return a.challenge(w, ceremony{purpose: toAdd, account: store.NewAccount{ID: web.AccountID(r)}})
}

// FinishAddPasskey stores it.
func (a *Accounts) FinishAddPasskey(w http.ResponseWriter, r *http.Request) error {
	c, passkey, err := a.attested(w, r, toAdd)
	if err != nil {
		return err
	}
	if c.account.ID != web.AccountID(r) {
		return web.ErrUnauthorized
	}
	if err := a.store.AddPasskey(r.Context(), c.account.ID, &passkey); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.AddPasskeyResponse{OK: true, Passkey: describePasskey(passkey), PRFSalt: passkey.PRFSalt})
}

// attested spends a challenge, whatever comes of it, and returns the new passkey that answers it.
func (a *Accounts) attested(w http.ResponseWriter, r *http.Request, want purpose) (c ceremony, passkey store.Passkey, err error) {
	request, err := readLimited[wire.Attestation](a, a.signIns, w, r)
	if err != nil {
		return c, passkey, err
	}
	if c, _ = a.ceremonies.take(request.ChallengeID); c.purpose != want {
		return c, passkey, web.ErrUnauthorized
	}
	if passkey, err = a.relyingParty(r).verifyAttestation(c.challenge, request); err != nil {
		return c, passkey, web.ErrUnauthorized
	}
	passkey.CreatedAt, passkey.PRFSalt = stamp(a.now()), a.prfSalt(request.PRF)
	return c, passkey, nil
}

func (a *Accounts) prfSalt(prf wire.PRF) []byte {
	if !prf.Supported || !a.site.Notes {
		return nil
	}
	return random.Bytes(32)
}

// StartLogin gives a challenge that any passkey may answer.
func (a *Accounts) StartLogin(w http.ResponseWriter, r *http.Request) error {
	if _, err := readLimited[wire.LoginStartRequest](a, a.signIns, w, r); err != nil {
		return err
	}
	return a.challenge(w, ceremony{purpose: toSignIn})
}

// FinishLogin finds the account by the credential, since clients choose the user handle.
func (a *Accounts) FinishLogin(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.Assertion](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	c, _ := a.ceremonies.take(request.ChallengeID)
	if c.purpose != toSignIn {
		return web.ErrUnauthorized
	}
	passkey, err := a.store.Passkey(r.Context(), request.CredentialID)
	if err != nil {
		return orUnauthorized(err)
	}
	checkedCount := passkey.SignCount
	if passkey.SignCount, err = a.relyingParty(r).verifyAssertion(c.challenge, request, passkey); err != nil {
		store.Refuse(r.Context(), store.AccountTarget(passkey.AccountID))
		return web.ErrUnauthorized
	}
	passkey.PRFSalt = a.prfSalt(request.PRF) // Kept only if it had none.
	return a.signInWithPasskey(w, r, passkey, checkedCount)
}

func (a *Accounts) signInWithPasskey(w http.ResponseWriter, r *http.Request, passkey store.Passkey, checkedCount uint32) error {
	session, token := a.newSession(r)
	account, err := a.store.SignInWithPasskey(r.Context(), &passkey, checkedCount, session)
	if err != nil {
		return orUnauthorized(err)
	}
	response := wire.PasskeySession{Session: token, AccountID: account.ID, Name: account.Name, ExpiresAt: session.ExpiresAt}
	switch stored, err := a.notesKeyAtSignIn(r.Context(), store.Holder{AccountID: account.ID, PasskeyID: passkey.ID}); {
	case err != nil:
		return err
	case stored != nil:
		response.PRFWrapper = &wire.PRFWrapper{PutWrapperRequest: *stored, Salt: passkey.PRFSalt}
	case a.site.Notes:
		response.PRFSalt = passkey.PRFSalt // Asks the client to store a wrapper.
	}
	a.setCookie(w, r, token, sessionLifetime)
	return web.WriteJSON(w, http.StatusOK, response)
}
