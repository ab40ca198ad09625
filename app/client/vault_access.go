package client

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"time"

	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

func (v *Vault) person() (vault.Holder, error) {
	if v.keyring == nil {
		return vault.Holder{}, errors.New("a machine credential cannot do that; it takes an account")
	}
	return v.keyring.holder, v.Err
}

// Person looks an account up. Have its owner confirm the [vault.Fingerprint] of its key before you share.
func (k *Keyring) Person(ctx context.Context, accountID string) (wire.Person, error) {
	person, err := ask[wire.Person](ctx, k.client, http.MethodGet, "/v1/people/"+url.PathEscape(accountID), nil)
	person.AccountID = accountID
	return person, ifNotFound(errors.New("no active account with a passphrase has that id"), err)
}

// Share gives a person the vault's key and pins theirs, or changes their role. A
// key that differs from the pinned one is [vault.ErrKeyChanged].
func (v *Vault) Share(ctx context.Context, with wire.Person, role wire.Role) error {
	holder, err := v.person()
	if err != nil {
		return err
	}
	wrapped, tag, err := holder.Grant(v.key, with.AccountID, with.PublicKey)
	if err != nil {
		return err
	}
	return v.tell(ctx, http.MethodPost, v.path()+"/share", wire.Share{AccountID: with.AccountID, WrappedKey: wrapped, Tag: tag, Role: role})
}

// Unshare locks a member out at once. They may still have the key: see [Vault.Rotate].
func (v *Vault) Unshare(ctx context.Context, accountID string) error {
	return ifNotFound(errors.New("that account is not a member"), v.client.tell(ctx, http.MethodDelete, v.path()+"/share/"+url.PathEscape(accountID), nil))
}

// Member is an account that the server says has the vault's key.
type Member struct {
	wire.Member
	// Vouched is false if no holder of the key chose this account with this public key.
	Vouched bool
}

// Members lists the vault's, the owner first.
func (v *Vault) Members(ctx context.Context) ([]Member, error) {
	var list wire.MemberList
	err := v.call(ctx, http.MethodGet, v.path()+"/share", nil, &list)
	var members []Member
	for _, m := range list.Members {
		members = append(members, Member{m, v.key.Vouches(m.AccountID, m.PublicKey, m.Tag)})
	}
	return members, err
}

// MachineOptions adjust a machine credential. The zero value reads, and never expires.
type MachineOptions struct {
	// Label is not encrypted.
	Label string
	Role  wire.Role
	TTL   time.Duration
}

// CreateMachine makes a credential for this vault. The server cannot show it again.
func (v *Vault) CreateMachine(ctx context.Context, options MachineOptions) (vault.MachineKey, error) {
	if _, err := v.person(); err != nil {
		return vault.MachineKey{}, err
	}
	key := vault.NewMachineKey()
	slot := key.Slot(v.key)
	var created wire.Machine
	err := v.call(ctx, http.MethodPost, "/v1/credentials/machine", wire.NewMachine{
		VaultID: v.ID, Label: options.Label, Role: options.Role, TTLSeconds: int64((options.TTL + time.Second - 1) / time.Second),
		Verifier: slot.Verifier, WrappedKey: slot.WrappedKey, OwnerCopy: slot.OwnerCopy,
	}, &created)
	key.ID = created.ID
	return key, err
}

// Machines lists the vault's credentials.
func (v *Vault) Machines(ctx context.Context) ([]wire.Machine, error) {
	var list wire.MachineList
	err := v.call(ctx, http.MethodGet, "/v1/credentials/machine", nil, &list)
	return list.Machines, err
}

// RevokeMachine stops a credential at once.
func (v *Vault) RevokeMachine(ctx context.Context, id string) error {
	return ifNotFound(errors.New("there is no such machine credential"), v.tell(ctx, http.MethodDelete, "/v1/credentials/machine/"+url.PathEscape(id), nil))
}
