//go:build unix

package cli

import (
	"errors"
	"fmt"
	"syscall"
)

// become replaces this process, so signals and the exit status are the command's own and no key stays in memory.
func become(path string, args, environment []string) error {
	err := syscall.Exec(path, args, environment) //nolint:gosec // Running the user's command is the point.
	if errors.Is(err, syscall.E2BIG) {
		err = errors.New("the vault, or one of its values, is too large for this system's environment")
	}
	return statusError{fmt.Errorf("cannot run %s: %w", args[0], err), exitCannotRun}
}
