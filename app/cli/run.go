package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/crypto/vault"
)

// The shell's statuses for a command that did not start.
const exitCannotRun, exitNotFound = 126, 127

// ownCredentials stay out of the command's environment.
var ownCredentials = []string{
	machineKeyVariable, "SECRT_MACHINE_KEY_FILE", "SECRT_API_KEY", "SECRET_API_KEY", passphraseVariable, newPassphraseVariable, secretKeyVariable,
}

func newRun(out *console) *cobra.Command {
	command := &cobra.Command{
		Use:     "run -- COMMAND [ARGUMENT...]",
		Short:   "Run a command with a vault's items as environment variables",
		Example: "  secrt run --vault prod -- ./deploy.sh",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("give the command to run, after --")
			}
			return nil
		},
	}
	command.Flags().SetInterspersed(false)
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, args []string) error {
		items, err := readAll(ctx, v)
		if err != nil {
			return err
		}
		environment, err := environmentWith(out, items)
		if err != nil {
			return err
		}
		path, err := exec.LookPath(args[0])
		if errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist) {
			return statusError{err, exitNotFound}
		} else if err != nil {
			return statusError{err, exitCannotRun}
		}
		return become(path, args, environment)
	})
}

func isVariableName(name string) bool {
	return (name[0] < '0' || name[0] > '9') && !strings.ContainsFunc(name, func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && (r < 'A' || r > 'Z') && (r < 'a' || r > 'z')
	})
}

func environmentWith(out *console, items []vault.Item) (environment []string, err error) {
	var skipped []string
	given := make(map[string]bool, len(items))
	for _, item := range items {
		switch {
		case !isVariableName(item.Name):
			skipped = append(skipped, item.Name)
		case bytes.IndexByte(item.Value, 0) >= 0:
			return nil, fmt.Errorf("%s holds a zero byte, which no environment variable can", item.Name)
		default:
			environment, given[item.Name] = append(environment, item.Name+"="+string(item.Value)), true
		}
	}
	if len(skipped) > 0 {
		out.warn("left out, as they are not names of variables: %.300s", strings.Join(skipped, ", "))
	}
	for _, inherited := range os.Environ() {
		if name, _, _ := strings.Cut(inherited, "="); !given[name] && !slices.Contains(ownCredentials, strings.ToUpper(name)) {
			environment = append(environment, inherited)
		}
	}
	return environment, nil
}
