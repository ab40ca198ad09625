package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// Annotations on flags.
const (
	rivalsKey = "rivals"
	sourceKey = "source"
)

// commandLineOnly are not settings: left in the environment, one would send the
// wrong secret or overwrite a file.
var commandLineOnly = []string{
	"help", "version", "text", "file", "note", "force", "forget", "operator",
	"purge", "ref", "overwrite", "field", "at", "role", "rename", "history",
	"code", "head", "action", "account", "resource", "since", "until", "state",
}

// referenceVariables are the reference implementation's names for our settings.
var referenceVariables = map[string]string{
	"base-url":        "SECRET_BASE_URL",
	"api-key":         "SECRET_API_KEY",
	"encrypted-notes": "ENCRYPTED_NOTES_ENABLED",
	"listen":          "LISTEN_ADDR",
	"url":             "PUBLIC_BASE_URL",
	"log-level":       "LOG_LEVEL",
}

// referenceVariable returns a flag's other variable, or "". The reference's limits have our names without SECRT_.
func referenceVariable(flag string) string {
	for _, family := range []string{"public-", "authed-", "claim-", "apikey-register-"} {
		if strings.HasPrefix(flag, family) && !strings.Contains(flag, "-file-") {
			return variableName(flag)
		}
	}
	return referenceVariables[flag]
}

func variableName(flag string) string { return strings.ToUpper(strings.ReplaceAll(flag, "-", "_")) }

// exclusive allows at most one of the named flags. One on the command line
// overrides the environment's values for them all.
func exclusive(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		flags.Lookup(name).Annotations = map[string][]string{rivalsKey: names}
	}
}

// applyEnvironment fills the flags that the command line left out from SECRT_<FLAG>.
func applyEnvironment(flags *pflag.FlagSet) error {
	var open []*pflag.Flag
	flags.VisitAll(func(flag *pflag.Flag) {
		given := flag.Changed || slices.ContainsFunc(flag.Annotations[rivalsKey], flags.Changed)
		if !given && !slices.Contains(commandLineOnly, flag.Name) {
			open = append(open, flag)
		}
	})
	for _, flag := range open {
		variable := "SECRT_" + variableName(flag.Name)
		if os.Getenv(variable) == "" {
			variable = referenceVariable(flag.Name)
		}
		if value := os.Getenv(variable); value != "" {
			if err := flag.Value.Set(value); err != nil {
				return fmt.Errorf("%s (--%s): %w", variable, flag.Name, err)
			}
			flag.Changed = true
			_ = flags.SetAnnotation(flag.Name, sourceKey, []string{variable}) // The flag exists.
		}
	}
	return checkExclusive(flags)
}

func checkExclusive(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		var given []string
		for _, name := range flag.Annotations[rivalsKey] {
			if rival := flags.Lookup(name); rival.Changed && (rival.Value.Type() != "bool" || rival.Value.String() == "true") {
				given = append(given, source(rival))
			}
		}
		if len(given) > 1 {
			err = errors.New(strings.Join(given, " and ") + " cannot be used together")
		}
	})
	return err
}

// source names where a changed flag's value came from.
func source(flag *pflag.Flag) string {
	if variable := flag.Annotations[sourceKey]; variable != nil {
		return variable[0]
	}
	return "--" + flag.Name
}
