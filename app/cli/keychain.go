package cli

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/zalando/go-keyring"
)

// keychainService and the entries' names are the reference CLI's.
const keychainService = "secrt"

// keychainGet returns "" for an entry that is not there.
func keychainGet(name string) (string, error) {
	value, err := keyring.Get(keychainService, name)
	return value, keychainError(err)
}

func keychainSet(name, value string) error {
	return keychainError(keyring.Set(keychainService, name, value))
}

func keychainDelete(name string) error { return keychainError(keyring.Delete(keychainService, name)) }

func keychainError(err error) error {
	if err == nil || errors.Is(err, keyring.ErrNotFound) {
		return nil
	}
	return fmt.Errorf("the system's keychain is not available: %w", err)
}

// readKeychain lets the keychain's values take precedence over the file's.
func (c *configFile) readKeychain(out *console) {
	c.inKeychain = map[string]bool{}
	var more string
	for name, target := range map[string]*string{"api_key": &c.APIKey, "passphrase": &c.Passphrase, "decryption_passphrases": &more} {
		value, err := keychainGet(name)
		if err != nil {
			out.warn("%v; what it holds is not used", err)
			c.withheld = true
			return
		}
		if value != "" {
			*target, c.inKeychain[name] = value, true
		}
	}
	c.withheld = c.withheld && !c.inKeychain["passphrase"]
	var list []string
	if more != "" && json.Unmarshal([]byte(more), &list) != nil {
		list = []string{more}
	}
	c.DecryptionPassphrases = append(list, c.DecryptionPassphrases...)
}

func newSetPassphrase(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "set-passphrase",
		Short: "Keep a default passphrase in the system's keychain",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			passphrase, err := question{label: "Passphrase", instead: "run this in one"}.askTwice(command.Context())
			if err != nil {
				return err
			}
			if err := keychainSet("passphrase", passphrase); err != nil {
				return err
			}
			if err := editConfig(map[string]any{"use_keychain": true}); err != nil {
				return err
			}
			return out.done("The passphrase is in the keychain, and will be added to every link.")
		},
	}
}

func newDeletePassphrase(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "delete-passphrase",
		Short: "Remove the default passphrase from the keychain",
		Args:  knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			if err := keychainDelete("passphrase"); err != nil {
				return err
			}
			return out.done("The keychain holds no passphrase now.")
		},
	}
}
