package cli

import (
	"context"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"secrt/app/internal/textfile"
)

// passphraseSource says where a link's passphrase comes from. It is never an
// argument, which other users could read.
type passphraseSource struct {
	flags          *pflag.FlagSet
	prompt, none   bool
	variable, file string
}

func (p *passphraseSource) addFlags(flags *pflag.FlagSet) {
	p.flags = flags
	flags.BoolVarP(&p.prompt, "passphrase-prompt", "p", false, "ask for a passphrase")
	flags.StringVar(&p.variable, "passphrase-env", "", "take the passphrase from the environment variable `name`")
	flags.StringVar(&p.file, "passphrase-file", "", "take the passphrase from the file at `path`")
	flags.BoolVarP(&p.none, "no-passphrase", "n", false, "ignore the passphrases in the config file")
	exclusive(flags, "passphrase-prompt", "passphrase-env", "passphrase-file", "no-passphrase")
}

// stored returns the passphrase in the named variable or file, or "" if none is
// named. An empty name is an error: it must not pass for "no passphrase".
func (p *passphraseSource) stored() (string, error) {
	switch {
	case p.flags.Changed("passphrase-env"):
		passphrase := os.Getenv(p.variable)
		if passphrase == "" || !utf8.ValidString(passphrase) {
			return "", usagef("the environment variable that --passphrase-env names is unset, empty or not UTF-8")
		}
		return passphrase, nil
	case p.flags.Changed("passphrase-file"):
		return readPassphraseFile(p.file)
	}
	return "", nil
}

func readPassphraseFile(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", usagef("--passphrase-file: %w", err)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", usagef("%s: %w", path, err)
	}
	if text = strings.TrimRight(strings.ReplaceAll(text, "\r\n", "\n"), "\r\n"); text == "" {
		return "", usagef("the passphrase file %s is empty", path)
	}
	return text, nil
}

func (p *passphraseSource) forSending(ctx context.Context, config configFile) (string, error) {
	passphrase, err := p.stored()
	switch {
	case passphrase != "" || err != nil || p.none:
		return passphrase, err
	case !p.prompt && config.withheld:
		return "", usagef("not sending without the configured passphrase; fix the file's mode, or pass --no-passphrase")
	case !p.prompt:
		return config.Passphrase, nil
	}
	if passphrase, err = askPassphrase(ctx, "Passphrase"); err != nil {
		return "", err
	}
	again, err := askPassphrase(ctx, "Passphrase again")
	if err == nil && again != passphrase {
		err = usagef("the passphrases do not match")
	}
	return passphrase, err
}

func askPassphrase(ctx context.Context, label string) (string, error) {
	passphrase, err := question{label: label}.ask(ctx)
	if err == nil && passphrase == "" {
		err = usagef("the passphrase is empty")
	}
	return passphrase, err
}
