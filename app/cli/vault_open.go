package cli

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/vault"
	"secrt/app/internal/baseurl"
)

const (
	machineKeyVariable = "SECRT_MACHINE_KEY"
	firstVaultName     = "Personal"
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

// unlock signs in again if the session has ended.
func (r *remembered) unlock(ctx context.Context, pins vault.Pins) (*client.Keyring, error) {
	kit, err := r.kit()
	if err != nil {
		return nil, err
	}
	passphrase, err := currentPassphrase(ctx)
	if err != nil {
		return nil, err
	}
	try := func() (*client.Keyring, error) {
		api, err := r.client()
		if err != nil {
			return nil, err
		}
		return api.Unlock(ctx, kit, passphrase, pins)
	}
	if keyring, err := try(); !errors.Is(err, client.ErrUnauthorized) {
		return keyring, err
	}
	if _, err := r.signIn(ctx, kit, passphrase); err != nil {
		return nil, err
	}
	return try()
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
func (u *unlocked) first(ctx context.Context, out *console, create bool) (*client.Vault, error) {
	if at := slices.IndexFunc(u.vaults, u.owns); at >= 0 {
		return u.vaults[at], nil
	}
	if !create {
		return nil, errors.New("you have no vault of your own yet; run 'secrt vault create NAME', or name a shared one with --vault")
	}
	out.status("Making your first vault, %s.", firstVaultName)
	return u.keyring.CreateVault(ctx, firstVaultName)
}

// withKeyring gives a command the unlocked account.
func withKeyring(out *console, command *cobra.Command, run func(context.Context, *unlocked, []string) error) *cobra.Command {
	addBaseURLFlag(command.Flags())
	command.RunE = func(command *cobra.Command, args []string) error {
		u, err := unlock(command.Context(), out, command)
		if err != nil {
			return err
		}
		return errors.Join(run(command.Context(), u, args), u.savePins())
	}
	return command
}

// opened is the vault that a command is about.
type opened struct {
	// Vault is nil in a dry run that would make it.
	*client.Vault
	// account is nil for a machine.
	account *unlocked
}

type vaultUse int

const (
	asPerson vaultUse = iota
	asAnyone
	// toFill is asAnyone, and makes the account's first vault if need be.
	toFill
)

// inVault gives a command the vault that its flags or a machine credential pick.
func inVault(out *console, command *cobra.Command, use vaultUse, run func(context.Context, *opened, []string) error) *cobra.Command {
	var wanted, keyFile string
	command.Flags().StringVar(&wanted, "vault", "", "the vault's `name` or id (default: your first)")
	if use != asPerson {
		command.Flags().StringVar(&keyFile, "machine-key-file", "", "act as the machine credential in the file at `path`; or set "+machineKeyVariable)
	}
	withKeyring(out, command, func(ctx context.Context, u *unlocked, args []string) (err error) {
		v := &opened{account: u}
		if wanted != "" {
			v.Vault, err = u.find(wanted)
		} else if dryRun, _ := command.Flags().GetBool("dry-run"); !dryRun || slices.ContainsFunc(u.vaults, u.owns) {
			v.Vault, err = u.first(ctx, out, use == toFill)
		}
		if err != nil {
			return err
		}
		return run(ctx, v, args)
	})
	asAccount := command.RunE
	command.RunE = func(command *cobra.Command, args []string) error {
		if use == asPerson || keyFile+os.Getenv(machineKeyVariable) == "" {
			return asAccount(command, args)
		}
		v, err := openAsMachine(out, command, keyFile)
		if err != nil {
			return err
		}
		if name, _ := vault.CleanName(wanted); wanted != "" && wanted != v.ID && name != v.Name {
			return fmt.Errorf("this machine credential is for the vault %q, and no other", v.Name)
		}
		return run(command.Context(), &opened{Vault: v}, args)
	}
	return command
}

func openAsMachine(out *console, command *cobra.Command, keyFile string) (_ *client.Vault, err error) {
	given := setting{os.Getenv(machineKeyVariable), machineKeyVariable}
	if keyFile != "" {
		given.source = keyFile
		if given.value, err = readTextFile(keyFile); err != nil {
			return nil, err
		}
	}
	key, err := vault.ParseMachineKey(given.value)
	if err != nil {
		return nil, usagef("%s: %w", given.source, err)
	}
	config, err := loadConfig(out)
	if err != nil {
		return nil, err
	}
	api, err := config.newClient(config.server(command.Flags()))
	if err != nil {
		return nil, err
	}
	return api.OpenMachine(command.Context(), key)
}
