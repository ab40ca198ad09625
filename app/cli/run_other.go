//go:build !unix

package cli

import (
	"os"
	"os/exec"
	"os/signal"
)

// become waits for the command, since a process cannot be replaced here. The console gives it Ctrl+C directly.
func become(path string, args, environment []string) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	command := &exec.Cmd{Path: path, Args: args, Env: environment, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	if err := command.Run(); command.ProcessState == nil {
		return statusError{err, exitCannotRun}
	}
	os.Exit(command.ProcessState.ExitCode())
	return nil
}
