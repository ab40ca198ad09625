package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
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
	return ifNotFound(errors.New("that account is not a member"), v.tell(ctx, http.MethodDelete, v.path()+"/share/"+url.PathEscape(accountID), nil))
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

// Rotate re-encrypts the whole vault under a new key, all or nothing. Only the owner
// can. Every member and machine gets the new key, but for the ids in without, which lose their access.
func (v *Vault) Rotate(ctx context.Context, without ...string) error {
	holder, err := v.person()
	if err != nil {
		return err
	}
	if holder.AccountID != v.OwnerID {
		return errors.New("only the vault's owner can rotate its key")
	}
	next := *v
	next.useKey(v.key.Next())
	b := v.newBatch()
	rotation := wire.Rotation{Batch: b.id}
	// The revision is read first, so that the server refuses if the members change after it.
	rotation.Revision, err = v.eachPage(ctx, "/v1/secrets?include=values,history,deleted&", func(items []wire.Item) error {
		return v.stageUnder(ctx, &next, b, items)
	})
	if err != nil {
		return err
	}
	if err := errors.Join(b.flush(ctx), v.regrant(ctx, holder, next.key, &rotation, without)); err != nil {
		return err
	}
	if v.Name != "" {
		if rotation.Name, err = next.key.SealName(v.Name); err != nil {
			return err
		}
	}
	if err := v.tell(ctx, http.MethodPost, v.path()+"/rotate", rotation); err != nil {
		return err
	}
	*v = next
	_, err = holder.Accept(v.ID, v.OwnerID, rotation.Members[0].WrappedKey) // Pins it, so that the old key cannot come back.
	return err
}

func (v *Vault) stageUnder(ctx context.Context, next *Vault, b *batch, items []wire.Item) error {
	for _, item := range items {
		item.Summary = nil
		e := v.entry(item)
		if e.Err != nil {
			return e.Err
		}
		staged, err := next.seal(e.Item)
		if staged.OldRef, staged.Version = item.Ref, item.Version; err == nil {
			err = b.add(ctx, staged)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// regrant wraps next for the owner, first, and for all whom a holder of the present key let in.
func (v *Vault) regrant(ctx context.Context, holder vault.Holder, next vault.Key, rotation *wire.Rotation, without []string) error {
	members, membersErr := v.Members(ctx)
	machines, machinesErr := v.Machines(ctx)
	if err := errors.Join(membersErr, machinesErr); err != nil {
		return err
	}
	owner := Member{wire.Member{Person: wire.Person{AccountID: v.OwnerID, PublicKey: v.key.OwnerKey}}, true}
	for i, m := range append([]Member{owner}, members...) {
		if i > 0 && (m.AccountID == v.OwnerID || slices.Contains(without, m.AccountID)) {
			continue
		}
		if !m.Vouched {
			return fmt.Errorf("member %.40s was not let in by anyone who has the key; remove them first: %w", m.AccountID, vault.ErrForgedKey)
		}
		wrapped, tag, err := holder.Grant(next, m.AccountID, m.PublicKey)
		if err != nil {
			return fmt.Errorf("member %.40s: %w", m.AccountID, err)
		}
		rotation.Members = append(rotation.Members, wire.Share{AccountID: m.AccountID, WrappedKey: wrapped, Tag: tag})
	}
	for _, m := range machines {
		if slices.Contains(without, m.ID) {
			continue
		}
		wrapped, err := holder.CarryOver(vault.MachineSlot{WrappedKey: m.WrappedKey, OwnerCopy: m.OwnerCopy}, v.key, next)
		if err != nil {
			return fmt.Errorf("credential %.40s cannot be carried over; revoke it first: %w", m.ID, err)
		}
		rotation.Machines = append(rotation.Machines, wire.MachineKey{ID: m.ID, WrappedKey: wrapped})
	}
	return nil
}
