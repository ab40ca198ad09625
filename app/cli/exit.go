package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"secrt/app/crypto/vault"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

var errInterrupted = errors.New("interrupted")

// usageError is a mistake in the command line, its input or the configuration.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// statusError has an exit status of its own.
type statusError struct {
	error
	status int
}

func exitStatus(err error) int {
	if failure, ok := errors.AsType[statusError](err); ok {
		return failure.status
	}
	switch {
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case errors.As(err, &usageError{}), errors.Is(err, vault.ErrBadName):
		return exitUsage
	}
	return exitFailure
}

// untilSignal returns a context that the first request to stop ends, so that
// the command can tidy up. A second request kills the process as usual.
func untilSignal(parent context.Context) (context.Context, context.CancelFunc) {
	// Listening for a signal would undo nohup.
	signals := append(slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored), syscall.SIGTERM)
	ctx, stop := signal.NotifyContext(parent, signals...)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// interruptibly gives up on a call that can block for ever, such as a read, once ctx ends.
func interruptibly[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var value, nothing T
	if ctx.Err() != nil {
		return nothing, errInterrupted
	}
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return nothing, errInterrupted
	}
}
