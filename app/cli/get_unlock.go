package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
)

// triesForPeople are never spent on the config file's guesses.
const triesForPeople = 3

// unlocker finds the passphrase that opens a secret.
type unlocker struct {
	out *console
	// given was named on the command line, and is then the only one tried.
	given   string
	guesses []string
	mayAsk  bool
	// code asks for a mailed code again. It is nil if there is nobody to ask.
	code func(context.Context) error
}

func newUnlocker(out *console, source *passphraseSource, config configFile) (unlocker, error) {
	given, err := source.stored()
	u := unlocker{out: out, given: given, mayAsk: source.prompt || isTerminal(os.Stdin)}
	if !source.none && !source.prompt {
		for _, guess := range append([]string{config.Passphrase}, config.DecryptionPassphrases...) {
			if guess != "" && !slices.Contains(u.guesses, guess) {
				u.guesses = append(u.guesses, guess)
			}
		}
	}
	return u, err
}

func openWith[T any](ctx context.Context, u unlocker, incoming *client.Incoming, open func(context.Context, string) (T, error)) (T, error) {
	once := func(passphrase string) (nothing T, _ error) {
		if ctx.Err() != nil {
			return nothing, errInterrupted
		}
		// Once a claim is sent its answer is the only copy, so it is always awaited.
		defer context.AfterFunc(ctx, func() { u.out.warn("waiting for the server's answer; interrupting again may lose the secret") })()
		return open(context.WithoutCancel(ctx), passphrase)
	}
	try := func(passphrase string) (T, error) {
		for {
			secret, err := once(passphrase)
			if u.code == nil || !mayRetype(u.out, err) {
				return secret, err
			}
			if err := u.code(ctx); err != nil {
				return secret, err
			}
		}
	}
	secret, err := try(u.given)
	if !errors.Is(err, envelope.ErrPassphraseRequired) {
		return secret, err
	}

	notice := "this secret needs a passphrase"
	for i, guess := range u.guesses {
		if left, limited := incoming.TriesLeft(); limited && left <= triesForPeople {
			notice += fmt.Sprintf(" (%d in the config file not tried, to save the last %d tries)", len(u.guesses)-i, left)
			break
		}
		if secret, err = try(guess); !errors.Is(err, envelope.ErrWrongPassphrase) {
			return secret, err
		}
		notice = fmt.Sprintf("this secret needs a passphrase, and %d from the config file did not fit", i+1)
	}
	if !u.mayAsk {
		return secret, errors.New(notice + "; use -p, --passphrase-env or --passphrase-file")
	}

	for {
		u.out.status("%s", sentence(notice))
		passphrase, err := linkPassphrase.askFilled(ctx)
		if err != nil {
			return secret, err
		}
		if secret, err = try(passphrase); !errors.Is(err, envelope.ErrWrongPassphrase) {
			return secret, err
		}
		notice = err.Error()
	}
}

func sentence(text string) string {
	_, width := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:width]) + text[width:] + "."
}
