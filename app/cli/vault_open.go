package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/vault"
)

const (
	machineKeyVariable = "SECRT_MACHINE_KEY"
	firstVaultName     = "Personal"
)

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
	// Vault is nil if it is to be filled and the account has none yet; see ensure.
	*client.Vault
	// account is nil for a machine.
	account *unlocked
}

// ensure makes the account's first vault if need be.
func (v *opened) ensure(ctx context.Context, out *console) (err error) {
	if v.Vault == nil {
		out.status("Making your first vault, %s.", firstVaultName)
		v.Vault, err = v.account.keyring.CreateVault(ctx, firstVaultName)
	}
	return err
}

type vaultUse int

const (
	asPerson vaultUse = iota
	asAnyone
	// toFill is asAnyone, and also runs for an account that has no vault yet.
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
		} else if v.Vault = u.first(); v.Vault == nil && use != toFill {
			err = errors.New("you have no vault of your own yet; run 'secrt vault create NAME', or name a shared one with --vault")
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
