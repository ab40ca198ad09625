package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

// Keyholders are the accounts and machine credentials that were given a key, by id.
type Keyholders struct{ Accounts, Machines []string }

// Rotate re-encrypts the whole vault under a new key, all or nothing. Only the owner
// can. Every member and machine gets the new key, but for the ids in without, which lose their access.
func (v *Vault) Rotate(ctx context.Context, without ...string) (holders Keyholders, err error) {
	var rotation wire.Rotation
	if err := v.rotate(ctx, &rotation, without); err != nil {
		return holders, err
	}
	for _, m := range rotation.Members {
		holders.Accounts = append(holders.Accounts, m.AccountID)
	}
	for _, m := range rotation.Machines {
		holders.Machines = append(holders.Machines, m.ID)
	}
	return holders, nil
}

func (v *Vault) rotate(ctx context.Context, rotation *wire.Rotation, without []string) error {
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
	rotation.Batch = b.id
	// The revision is read first, so that the server refuses if the members change after it.
	rotation.Revision, err = v.eachPage(ctx, "/v1/secrets?include=values,history,deleted&", func(items []wire.Item) error {
		return v.stageUnder(ctx, &next, b, items)
	})
	if err != nil {
		return err
	}
	if err := errors.Join(b.flush(ctx), v.regrant(ctx, holder, next.key, rotation, without)); err != nil {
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
		e := openEntry(item, v.cipher.Open)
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
