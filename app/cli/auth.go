package cli

import (
	"errors"
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/apikey"
)

func newAuth(out *console) *cobra.Command {
	return group("auth", "Get, store and check an API key",
		newAuthLogin(out), newAuthSetup(out), newAuthStatus(out), newAuthLogout(out), newAuthCreateKey(out))
}

// storeKey keeps a key together with the server that it belongs to.
func storeKey(out *console, config configFile, server string, key apikey.Key) error {
	changes, place := map[string]any{"base_url": server, "api_key_server": server, "api_key": key.Text()}, config.path
	if config.UseKeychain {
		if err := keychainSet("api_key", key.Text()); err != nil {
			return err
		}
		changes["api_key"], place = nil, "the keychain"
	}
	if err := editConfig(changes); err != nil {
		return err
	}
	if old, err := apikey.Parse(config.APIKey); err == nil && old != key {
		out.warn("this replaces %s, which works until you revoke it in your settings", old)
	}
	return out.done("Stored %s in %s.", key, place)
}

func newAuthSetup(out *console) *cobra.Command {
	var keychain bool
	command := &cobra.Command{
		Use:   "setup",
		Short: "Store an API key that you have, typed or piped in",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := prepareToRemember(out, keychain)
			if err != nil {
				return err
			}
			text, err := readText(command.Context(), question{label: "API key (hidden)"})
			if err != nil {
				return err
			}
			key, err := apikey.Parse(text)
			if err != nil {
				return usageError{err}
			}
			api, err := r.config.newClient(r.config.server(command.Flags()), client.WithAPIKey(key))
			if err != nil {
				return err
			}
			info, err := api.Info(command.Context())
			switch _, unreachable := errors.AsType[*net.OpError](err); {
			case unreachable && r.config.APIKey == "":
				out.warn("storing the key unchecked: %v", err)
			case err != nil:
				return fmt.Errorf("the key was not stored: %w", err)
			case !info.Authenticated:
				return fmt.Errorf("%s does not accept that key, so it was not stored", api.URL())
			}
			return storeKey(out, r.config, api.URL(), key)
		},
	}
	addBaseURLFlag(command.Flags())
	addKeychainFlag(command.Flags(), &keychain)
	return command
}

func newAuthLogout(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "logout",
		Short: "Remove the stored API key from this machine",
		Args:  knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			config, err := loadConfig(out)
			if err != nil {
				return err
			}
			if config.keys == nil {
				return out.done("No API key is stored.")
			}
			if config.UseKeychain {
				if err := keychainDelete("api_key"); err != nil {
					return err
				}
			}
			if err := editConfig(map[string]any{"api_key": nil, "api_key_server": nil}); err != nil {
				return err
			}
			return out.done("No API key is stored now. A key keeps working until you revoke it in your settings.")
		},
	}
}
