package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/crypto/apikey"
	"secrt/app/internal/baseurl"
	"secrt/app/internal/roots"
)

const configTemplate = `# Settings of the secrt command. Flags and SECRT_* variables override them.

# Where to send secrets.
# base_url = "http://localhost:8080"

# A certificate authority to trust as well, such as the server's own.
# ca_file = ""

# How long links live, such as "30m", "12h" or "7d". Unset, the server decides.
# default_ttl = "24h"

# A passphrase to add to every link, and to try on links that you open.
# passphrase = ""

# More passphrases to try on links that you open.
# decryption_passphrases = []

# Show a secret as it is typed.
# show_input = false

# Copy a new link to the clipboard, when on a terminal.
# auto_copy = true

# Keep the API key, passphrases and account in the system's keychain.
# use_keychain = false
`

func newConfig(out *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "config",
		Short: "Show the client's settings",
		Args:  knownSubcommand,
		RunE:  func(command *cobra.Command, _ []string) error { return showConfig(out, command) },
	}
	addServerFlags(command.Flags())
	command.AddCommand(newConfigInit(out), newSetPassphrase(out), newDeletePassphrase(out), &cobra.Command{
		Use:   "path",
		Short: "Print where the config file is",
		Args:  knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			path, err := configPath()
			if err != nil {
				return err
			}
			return out.result(path, map[string]string{"path": path})
		},
	})
	return command
}

func showConfig(out *console, command *cobra.Command) error {
	config, err := loadConfig(out)
	if err != nil {
		return err
	}
	var lines []string
	settings := map[string]map[string]any{}
	add := func(key string, value any, source string) {
		if config.inKeychain[key] {
			source = cmp.Or(source, fromKeychain)
		}
		if _, inFile := config.keys[key]; inFile {
			source = cmp.Or(source, fromFile)
		}
		source = cmp.Or(source, fromDefault)
		settings[key] = map[string]any{"value": value, "source": source}
		lines = append(lines, fmt.Sprintf("%-23s %s (%s)", key, cmp.Or(fmt.Sprint(value), "not set"), source))
	}
	const mask = "********"
	var passphrase string
	if config.Passphrase != "" {
		passphrase = mask
	}
	lifetime := setting{value: config.DefaultTTL}
	if value := os.Getenv("SECRT_TTL"); value != "" {
		lifetime = setting{value, "SECRT_TTL"}
	}
	server := config.server(command.Flags())
	add("base_url", server.value, server.source)
	authority := setting{value: config.CAFile}
	if flag := command.Flags().Lookup("ca-file"); flag.Changed {
		authority.source = source(flag)
	}
	add("ca_file", authority.value, authority.source)
	key := config.apiKey(command.Flags())
	if parsed, err := apikey.Parse(key.value); err == nil {
		key.value = parsed.String()
	} else if key.value != "" {
		key.value = mask
	}
	add("api_key", key.value, key.source)
	add("default_ttl", lifetime.value, lifetime.source)
	add("passphrase", passphrase, "")
	add("decryption_passphrases", slices.Repeat([]string{mask}, len(config.DecryptionPassphrases)), "")
	add("show_input", config.ShowInput, "")
	add("auto_copy", config.AutoCopy, "")
	add("use_keychain", config.UseKeychain, "")
	out.status("Config file: %s", config.path)
	return out.result(inert(strings.Join(lines, "\n")), settings)
}

func newConfigInit(out *console) *cobra.Command {
	var force bool
	var server string
	command := &cobra.Command{
		Use:     "init",
		Short:   "Write a config file to fill in",
		Example: "  secrt config init --base-url https://secrets.example.org",
		Args:    knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			text := configTemplate
			if server != "" {
				base, err := baseurl.Parse(server)
				if err != nil {
					return usagef("--base-url: %w", err)
				}
				text = withSetting(text, "base_url", base.String())
			}
			if out.caFile != "" {
				authority, err := filepath.Abs(out.caFile)
				if _, unreadable := roots.Load(authority); err != nil || unreadable != nil {
					return usagef("--ca-file: %w", cmp.Or(err, unreadable))
				}
				text = withSetting(text, "ca_file", authority)
			}
			path, err := configPath()
			if err == nil {
				err = writeConfig(path, text, force)
			}
			if err == nil {
				out.status("Wrote %s", path)
			}
			return err
		},
	}
	command.Flags().StringVar(&server, "base-url", "", "the server's `url`, to fill in")
	command.Flags().BoolVar(&force, "force", false, "replace an existing file")
	return command
}

func writeConfig(path, text string, replace bool) error {
	if _, err := os.Lstat(path); err == nil && !replace {
		return fmt.Errorf("%s exists already; edit it, or replace it with --force", path)
	}
	return replaceFile(path, []byte(text))
}
