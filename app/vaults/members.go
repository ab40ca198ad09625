package vaults

import (
	"cmp"
	"errors"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

var errNeedsPassphrase = web.Errorf(http.StatusConflict, wire.CodeNeedsPassphrase, "vaults need a passphrase and Secret Key; add them in the settings")

// ShowKeys returns the caller's wrapped private key, so that a device which is signed in can unlock.
func (v *Vaults) ShowKeys(w http.ResponseWriter, r *http.Request) error {
	p, err := v.store.Passphrase(r.Context(), web.AccountID(r))
	if errors.Is(err, store.ErrNotFound) {
		return errNeedsPassphrase
	}
	keys := wire.AccountKeys{KDFSalt: p.KDFSalt, KDF: wire.KDF{MemoryKiB: p.MemoryKiB, Passes: p.Passes, Lanes: p.Lanes}, WrappedPrivateKey: p.WrappedPrivateKey}
	passkeys, passkeysErr := v.store.PasskeyKeys(r.Context(), web.AccountID(r))
	for _, k := range passkeys {
		keys.Passkeys = append(keys.Passkeys, wire.PasskeyKey{CredentialID: k.CredentialID, WrappedPrivateKey: k.Wrapped})
	}
	return web.Reply(w, keys, errors.Join(err, passkeysErr))
}

// PutPasskeyKey lets a passkey unlock the private key.
func (v *Vaults) PutPasskeyKey(w http.ResponseWriter, r *http.Request) error {
	key, err := web.ReadJSON[wire.PasskeyKey](w, r)
	if err := cmp.Or(err, web.CheckSize("enc_account_privkey", key.WrappedPrivateKey, 48, maxWrappedBytes)); err != nil {
		return err
	}
	return web.OK(w, v.store.SetPasskeyKey(r.Context(), web.AccountID(r), store.PasskeyKey{CredentialID: key.CredentialID, Wrapped: key.WrappedPrivateKey}))
}

func person(m store.Member) wire.Person {
	return wire.Person{AccountID: m.AccountID, Name: m.Name, PublicKey: m.PublicKey}
}

// ShowPerson gives an account's name and public key to whoever knows its id.
func (v *Vaults) ShowPerson(w http.ResponseWriter, r *http.Request) error {
	found, err := v.store.Person(r.Context(), r.PathValue("id"))
	return web.Reply(w, person(found), err)
}

// ListMembers lists who has a vault's key.
func (v *Vaults) ListMembers(w http.ResponseWriter, r *http.Request) error {
	members, err := v.store.Members(r.Context(), v.visit(r))
	var list wire.MemberList
	for _, m := range members {
		list.Members = append(list.Members, wire.Member{Person: person(m), Role: roles[m.Role], Tag: m.Tag})
	}
	return web.Reply(w, list, err)
}

func readMember(share wire.Share) (store.Member, error) {
	role, err := parseRole(share.Role, store.Admin)
	return store.Member{AccountID: share.AccountID, WrappedKey: share.WrappedKey, Tag: share.Tag, Role: role},
		cmp.Or(err, checkWrapped(share.WrappedKey), web.CheckSize("member_tag", share.Tag, 0, 32))
}

// Share adds a member, or changes one's role.
func (v *Vaults) Share(w http.ResponseWriter, r *http.Request) error {
	share, err := web.ReadJSON[wire.Share](w, r)
	member, invalid := readMember(share)
	if err := cmp.Or(err, invalid); err != nil {
		return err
	}
	visit := v.visit(r)
	return web.Reply(w, wire.VaultStatus{VaultID: visit.VaultID, GranteeID: share.AccountID, Status: "shared"}, v.store.Share(r.Context(), visit, member))
}

// Unshare removes a member.
func (v *Vaults) Unshare(w http.ResponseWriter, r *http.Request) error {
	visit := v.visit(r)
	return web.Reply(w, wire.VaultStatus{VaultID: visit.VaultID, Status: "revoked"}, v.store.Unshare(r.Context(), visit, r.PathValue("id")))
}

// Rotate puts a vault under its next key.
func (v *Vaults) Rotate(w http.ResponseWriter, r *http.Request) error {
	var request wire.Rotation
	err := web.Body{MaxBytes: 256 << 10}.Read(w, r, &request)
	rotation := store.Rotation{Batch: request.Batch, Revision: request.Revision, Name: request.Name}
	for _, share := range request.Members {
		member, invalid := readMember(share)
		rotation.Members, err = append(rotation.Members, member), cmp.Or(err, invalid)
	}
	for _, key := range request.Machines {
		rotation.Machines, err = append(rotation.Machines, store.Machine{ID: key.ID, WrappedKey: key.WrappedKey}), cmp.Or(err, checkWrapped(key.WrappedKey))
	}
	if err := cmp.Or(err, checkName(request.Name)); err != nil {
		return err
	}
	visit := v.visit(r)
	return web.Reply(w, wire.VaultStatus{VaultID: visit.VaultID, Status: "rotated"}, v.store.Rotate(r.Context(), visit, rotation))
}
