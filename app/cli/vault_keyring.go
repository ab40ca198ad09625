package cli

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/vault"
	"secrt/app/internal/baseurl"
)

// unlocked is this machine's account, with its vaults.
type unlocked struct {
	keyring   *client.Keyring
	api       *client.Client
	accountID string
	config    configFile
	vaults    []*client.Vault
	pins      vault.Pins
	pinsPath  string
	saved     vault.Pins
}

func unlock(ctx context.Context, out *console, command *cobra.Command) (*unlocked, error) {
	r, err := requireRemembered(out)
	if err != nil {
		return nil, err
	}
	if server := r.config.server(command.Flags()); server.source != fromDefault && !baseurl.Same(server.value, r.Server) {
		return nil, usagef("you are signed in to %s, not to %s", r.Server, server.value)
	}
	u := &unlocked{accountID: r.AccountID, config: r.config, pins: vault.Pins{}, pinsPath: filepath.Join(filepath.Dir(r.config.path), "pins-"+filepath.Base(r.AccountID)+".json")}
	if text, err := readTextFile(u.pinsPath); !errors.Is(err, fs.ErrNotExist) && (err != nil || json.Unmarshal([]byte(text), &u.pins) != nil || u.pins == nil) {
		return nil, usagef("%s is damaged; it lists the keys that this machine has seen, and removing it forgets them", u.pinsPath)
	}
	u.saved = maps.Clone(u.pins)
	if u.keyring, err = r.unlock(ctx, u.pins); err != nil {
		return nil, err
	}
	if u.api, err = r.client(); err != nil {
		return nil, err
	}
	if u.vaults, err = u.keyring.Vaults(ctx); err != nil {
		return nil, err
	}
	for _, v := range u.vaults {
		if u.owns(v) && v.Name != "" {
			u.pins[namePin(v.Name)] = v.ID
		}
		if errors.Is(v.Err, vault.ErrOlderKey) {
			v.Err = fmt.Errorf("%w; if the operator tells you that the server was restored from a backup, run 'secrt vault accept-restore'", v.Err)
		}
		if v.Err == nil && !u.owns(v) && u.saved[v.ID] == "" {
			out.status("New here: the vault %q of %s, whose fingerprint is %s.", v.Name, v.OwnerName, v.OwnerFingerprint())
		}
	}
	return u, u.savePins()
}

func (r *remembered) unlock(ctx context.Context, pins vault.Pins) (*client.Keyring, error) {
	kit, err := r.kit()
	if err != nil {
		return nil, err
	}
	passphrase, err := currentPassphrase(ctx)
	if err != nil {
		return nil, err
	}
	known := func(context.Context) (string, error) { return passphrase, nil }
	return withSession(ctx, r, known, func(api *client.Client) (*client.Keyring, error) { return api.Unlock(ctx, kit, passphrase, pins) })
}

func (u *unlocked) savePins() error {
	if maps.Equal(u.pins, u.saved) {
		return nil
	}
	u.saved = maps.Clone(u.pins)
	return replaceFile(u.pinsPath, jsonLine(u.pins))
}

func (u *unlocked) owns(v *client.Vault) bool { return v.OwnerID == u.accountID }

// namePin is where the pins say which vault a name has meant on this machine.
func namePin(name string) string { return fmt.Sprintf("name:%x", sha256.Sum256([]byte(name))) }

// find takes an id or a name. One's own vault wins over a shared one of the same name.
func (u *unlocked) find(wanted string) (*client.Vault, error) {
	name, _ := vault.CleanName(wanted)
	var named []*client.Vault
	var refused error
	ownNameless := false
	for _, v := range u.vaults {
		if v.ID == wanted {
			u.pins[namePin(v.Name)] = v.ID
			return v, nil
		}
		if v.Name == name && name != "" {
			named = append(named, v)
		}
		refused, ownNameless = errors.Join(refused, v.Err), ownNameless || u.owns(v) && v.Name == ""
	}
	own := slices.DeleteFunc(slices.Clone(named), func(v *client.Vault) bool { return !u.owns(v) })
	switch pinned := u.pins[namePin(name)]; {
	case len(own) == 1:
		return own[0], nil
	case len(named) == 0: // A refused vault has no name, so it may be the one.
		return nil, errors.Join(fmt.Errorf("you have no vault named %q; see 'secrt vault list'", wanted), refused)
	case len(named) > 1:
		return nil, fmt.Errorf("%d vaults are named %q; give an id from 'secrt vault list'", len(named), name)
	case ownNameless || pinned != "" && pinned != named[0].ID: // Anyone can share a vault, under any name.
		return nil, fmt.Errorf("the only vault named %q is %s's, and you may mean another; if you do not, give its id from 'secrt vault list'", name, named[0].OwnerName)
	}
	u.pins[namePin(name)] = named[0].ID
	return named[0], nil
}

// first is never a shared vault: anyone can share one, and would then get what is set by default.
func (u *unlocked) first() *client.Vault {
	if at := slices.IndexFunc(u.vaults, u.owns); at >= 0 {
		return u.vaults[at]
	}
	return nil
}
