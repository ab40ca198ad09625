package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"secrt/app/crypto/account"
	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

// Keyring is an unlocked account. It updates its pins, so it is not safe for concurrent use.
type Keyring struct {
	client *Client
	holder vault.Holder
}

// Unlock opens the key of the account that the client has a session of. It adds
// to pins whatever keys it meets: keep them between runs, or every run is a first sight.
func (c *Client) Unlock(ctx context.Context, kit account.Kit, passphrase string, pins vault.Pins) (*Keyring, error) {
	keys, err := ask[wire.AccountKeys](ctx, c, http.MethodGet, "/v1/account/keys", nil)
	if err != nil {
		return nil, ifNotFound(errors.New("this server has no vaults"), err)
	}
	key, err := account.NewCredentials(kit.SecretKey, passphrase).Unlock(account.Params{KDFSalt: keys.KDFSalt, Cost: account.Cost(keys.KDF)}, keys.WrappedPrivateKey)
	if errors.Is(err, account.ErrLocked) {
		err = ErrWrongCredentials
	}
	if err != nil {
		return nil, err
	}
	if pins == nil {
		pins = vault.Pins{}
	}
	return &Keyring{c, vault.Holder{AccountID: kit.AccountID, Key: key, Pins: pins}}, nil
}

// Fingerprint is that of the account's own public key, for others to compare.
func (k *Keyring) Fingerprint() string { return vault.Fingerprint(k.holder.Key.PublicKey()) }

// Vault is an open vault. Its methods for items are safe for concurrent use.
type Vault struct {
	// Name is empty if the vault has none that decrypts.
	ID, Name           string
	OwnerID, OwnerName string
	Role               wire.Role
	KeepsHistory       bool
	// Err says why the vault's key was refused. Only Unshare and Destroy work then.
	Err error

	client  *Client
	key     vault.Key
	cipher  vault.Cipher
	limits  wire.VaultLimits
	keyring *Keyring // nil for a machine
}

// OwnerFingerprint is that of the public key inside the vault's wrapped key.
func (v *Vault) OwnerFingerprint() string { return vault.Fingerprint(v.key.OwnerKey) }

func openVault(c *Client, listed wire.Vault, limits wire.VaultLimits, accept func(id, ownerID string, wrapped []byte) (vault.Key, error)) *Vault {
	v := &Vault{
		ID: listed.ID, OwnerID: listed.OwnerID, OwnerName: listed.OwnerName, Role: listed.Role, KeepsHistory: listed.KeepsHistory, client: c, limits: limits,
	}
	key, err := accept(listed.ID, listed.OwnerID, listed.WrappedKey)
	if err == nil {
		v.useKey(key)
		v.Name, _ = key.OpenName(listed.Name) // A damaged name must not lock everyone out.
	}
	if err != nil {
		v.Err = fmt.Errorf("vault %.44s: %w", listed.ID, err)
	}
	return v
}

func (v *Vault) useKey(key vault.Key) {
	v.key, v.cipher = key, key.Cipher()
	v.client = v.client.with(withHeader("X-Vault-Id", key.VaultID)).with(withHeader("X-Vault-Key-Version", fmt.Sprint(key.Version)))
}

// Vaults opens the account's own vaults, oldest first, and then those shared with it.
// One that is refused has its Err set, so that it cannot hide the others.
func (k *Keyring) Vaults(ctx context.Context) ([]*Vault, error) {
	list, err := ask[wire.VaultList](ctx, k.client, http.MethodGet, "/v1/vaults", nil)
	var vaults []*Vault
	for _, listed := range list.Vaults {
		v := openVault(k.client, listed, list.Limits, k.holder.Accept)
		v.keyring, vaults = k, append(vaults, v)
	}
	return vaults, err
}

// CreateVault makes a vault that the account owns.
func (k *Keyring) CreateVault(ctx context.Context, name string) (*Vault, error) {
	key := vault.NewKey(k.holder.AccountID, k.holder.Key)
	sealedName, badName := key.SealName(name)
	wrapped, _, err := k.holder.Grant(key, key.OwnerID, key.OwnerKey)
	if err := errors.Join(badName, err); err != nil {
		return nil, err
	}
	if err := k.client.tell(ctx, http.MethodPost, "/v1/vaults", wire.NewVault{ID: key.VaultID, WrappedKey: wrapped, SealedName: sealedName}); err != nil {
		return nil, err
	}
	vaults, err := k.Vaults(ctx)
	for _, v := range vaults {
		if v.ID == key.VaultID {
			return v, v.Err
		}
	}
	return nil, errors.Join(err, errors.New("the vault was made, but is not listed"))
}

// OpenMachine signs in with a machine credential, for an hour, and opens its vault.
func (c *Client) OpenMachine(ctx context.Context, key vault.MachineKey) (*Vault, error) {
	session, err := ask[wire.MachineSession](ctx, c.anonymous(), http.MethodPost, "/v1/auth/machine", wire.MachineSignIn{ID: key.ID, AuthSecret: key.AuthSecret()})
	if err != nil {
		return nil, err
	}
	v := openVault(c.with(WithSession(session.Session)), session.Vault, session.Limits, key.Accept)
	return v, v.Err
}

// call makes a request about the vault. The options add headers.
func (v *Vault) call(ctx context.Context, method, path string, body, result any, options ...Option) error {
	if v.Err != nil {
		return v.Err
	}
	c := v.client
	for _, option := range options {
		c = c.with(option)
	}
	return c.call(ctx, method, path, body, result)
}

func (v *Vault) tell(ctx context.Context, method, path string, body any, options ...Option) error {
	return v.call(ctx, method, path, body, new(wire.OK), options...)
}

func (v *Vault) path() string { return "/v1/vaults/" + url.PathEscape(v.ID) }

// Rename changes the vault's name.
func (v *Vault) Rename(ctx context.Context, name string) error {
	sealed, err := v.key.SealName(name)
	if err == nil {
		err = v.tell(ctx, http.MethodPatch, v.path(), wire.VaultChange{Name: sealed})
	}
	if err == nil {
		v.Name = name
	}
	return err
}

// KeepHistory says whether to keep earlier versions. False erases those that there are.
func (v *Vault) KeepHistory(ctx context.Context, keep bool) error {
	err := v.tell(ctx, http.MethodPatch, v.path(), wire.VaultChange{KeepsHistory: &keep})
	if err == nil {
		v.KeepsHistory = keep
	}
	return err
}

// Destroy erases the vault with all that is in it.
func (v *Vault) Destroy(ctx context.Context) error {
	return v.client.tell(ctx, http.MethodDelete, v.path(), nil)
}
