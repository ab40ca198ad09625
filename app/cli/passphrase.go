package cli

import (
	"context"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"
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
	text, err := readTextFile(path)
	if err != nil {
		return "", err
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
		return "", usagef("not sending, as the configured passphrase could not be read; fix that, or pass --no-passphrase")
	case !p.prompt:
		return config.Passphrase, nil
	}
	return linkPassphrase.askTwice(ctx)
}

var linkPassphrase = question{label: "Passphrase", instead: "use --passphrase-env or --passphrase-file"}
