package accounts

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"secrt/app/internal/srp"
	"secrt/app/vaults"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// Its owner cannot undo a passphrase that someone else has set, so a session that was left open must not be enough.
const recentSignIn = 10 * time.Minute

// The same bounds as clients keep, so that no stored cost is one they would refuse.
var leastKDF, mostKDF = wire.KDF{MemoryKiB: 64 << 10, Passes: 3, Lanes: 1}, wire.KDF{MemoryKiB: 256 << 10, Passes: 10, Lanes: 4}

// Init makes an account that signs in with a passphrase and Secret Key.
func (a *Accounts) Init(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.InitRequest](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	passphrase, err := checkFirstPassphrase(request.AddPassphraseRequest)
	if err != nil {
		return err
	}
	account, err := a.newAccount(r.Context(), request.Token, request.Name)
	if err != nil {
		return err
	}
	account.Passphrase = &passphrase
	status := wire.AccountStatus{AccountID: account.ID, Status: "active"}
	if request.WrappedKey != nil || request.ID != "" {
		vault, err := vaults.Draft(request.NewVault, account.ID)
		if err != nil {
			return err
		}
		account.Vault, status.VaultID = &vault, vault.ID
	}
	if err := a.store.CreateAccount(r.Context(), account); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, status)
}

// AddPassphrase gives a passkey account its second way in.
func (a *Accounts) AddPassphrase(w http.ResponseWriter, r *http.Request) error {
	if a.now().Sub(web.Caller(r).Session.CreatedAt) > recentSignIn {
		return web.Errorf(http.StatusForbidden, wire.CodeForbidden, "sign in again first, and add the passphrase within ten minutes")
	}
	request, err := web.ReadJSON[wire.AddPassphraseRequest](w, r)
	if err != nil {
		return err
	}
	passphrase, err := checkFirstPassphrase(request)
	if err != nil {
		return err
	}
	if err := a.store.AddPassphrase(r.Context(), web.AccountID(r), passphrase); errors.Is(err, store.ErrExists) {
		return web.Errorf(http.StatusConflict, wire.CodeConflict, "this account has a passphrase already")
	} else if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, wire.AccountStatus{AccountID: web.AccountID(r), Status: "active"})
}

// RotatePassphrase changes the passphrase and ends the account's other sessions.
func (a *Accounts) RotatePassphrase(w http.ResponseWriter, r *http.Request) error {
	session := web.Caller(r).Session
	if session.PasskeyID != 0 || a.now().Sub(session.CreatedAt) > recentSignIn {
		return web.Errorf(http.StatusForbidden, wire.CodeForbidden, "sign in with the current passphrase first, and change it within ten minutes")
	}
	request, err := web.ReadJSON[wire.Passphrase](w, r)
	if err != nil {
		return err
	}
	passphrase, err := checkPassphrase(request)
	if err != nil {
		return err
	}
	if err := a.store.RotatePassphrase(r.Context(), web.AccountID(r), session.ID, passphrase); err != nil {
		return orUnauthorized(err)
	}
	return web.WriteJSON(w, http.StatusOK, wire.AccountStatus{AccountID: web.AccountID(r), Status: "rotated"})
}

func checkFirstPassphrase(request wire.AddPassphraseRequest) (store.Passphrase, error) {
	passphrase, err := checkPassphrase(request.Passphrase)
	passphrase.PublicKey = request.PublicKey
	return passphrase, cmp.Or(err, exactly("account_pubkey", request.PublicKey, 32))
}

func checkPassphrase(p wire.Passphrase) (store.Passphrase, error) {
	kdf := cmp.Or(p.KDF, leastKDF)
	// One size of salt, so that a decoy's cannot be told from a real one.
	err := cmp.Or(exactly("srp_salt", p.SRPSalt, saltBytes), exactly("kdf_salt", p.KDFSalt, saltBytes),
		web.CheckSize("enc_account_privkey", p.WrappedPrivateKey, 48, 256))
	switch {
	case !srp.Valid(p.Verifier):
		err = web.BadRequest("srp_verifier must be a number from 1 to N-1")
	case kdf.MemoryKiB < leastKDF.MemoryKiB || kdf.MemoryKiB > mostKDF.MemoryKiB ||
		kdf.Passes < leastKDF.Passes || kdf.Passes > mostKDF.Passes || kdf.Lanes < leastKDF.Lanes || kdf.Lanes > mostKDF.Lanes:
		err = web.BadRequest("kdf must have 64 to 256 MiB, 3 to 10 passes and 1 to 4 lanes")
	}
	return store.Passphrase{
		WrappedPrivateKey: p.WrappedPrivateKey, Verifier: p.Verifier, SRPSalt: p.SRPSalt, KDFSalt: p.KDFSalt,
		MemoryKiB: kdf.MemoryKiB, Passes: kdf.Passes, Lanes: kdf.Lanes,
	}, err
}

// orUnauthorized is for a credential that turns out not to exist, or no longer to.
func orUnauthorized(err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return web.ErrUnauthorized
	}
	return err
}
