package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"secrt/app/crypto/account"
)

const (
	passphraseVariable    = "SECRT_ACCOUNT_PASSPHRASE"
	newPassphraseVariable = "SECRT_NEW_ACCOUNT_PASSPHRASE"
)

func newAccount(out *console) *cobra.Command {
	return group("account", "Make an account, or sign in with a passphrase",
		newAccountInit(out), newAccountLogin(out), newAccountLogout(out), newAccountPassphrase(out), newAccountKit(out))
}

func fromVariableOr(ctx context.Context, variable string, q question, ask func(question, context.Context) (string, error)) (string, error) {
	// An environment file from Windows leaves a line end, which nobody could type.
	if value := strings.TrimRight(os.Getenv(variable), "\r\n"); value != "" {
		if !utf8.ValidString(value) {
			return "", usagef("%s is not UTF-8", variable)
		}
		return value, nil
	}
	q.instead = "set " + variable
	return ask(q, ctx)
}

func currentPassphrase(ctx context.Context) (string, error) {
	return fromVariableOr(ctx, passphraseVariable, question{label: "Account passphrase"}, question.askFilled)
}

func choosePassphrase(ctx context.Context, variable string) (string, error) {
	passphrase, err := fromVariableOr(ctx, variable, question{label: "New account passphrase"}, question.askTwice)
	if err != nil {
		return "", err
	}
	if err := account.CheckPassphrase(passphrase); err != nil {
		return "", usageError{err}
	}
	return passphrase, nil
}

func newAccountLogout(out *console) *cobra.Command {
	var forget bool
	command := &cobra.Command{
		Use:   "logout",
		Short: "End this machine's session",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := loadRemembered(out)
			if err != nil {
				return err
			}
			if r.AccountID == "" {
				return out.done("This machine knows no account.")
			}
			if r.Session != "" {
				if err := r.endSession(command.Context()); err != nil {
					out.warn("the server was not told, so the session lasts until it expires: %v", err)
				}
			}
			r.Session, r.NotesKey = "", nil
			if forget {
				err = forgetAccount(r.config)
			} else {
				err = r.save(r.config)
			}
			if err != nil {
				return err
			}
			return out.done("Signed out.")
		},
	}
	command.Flags().BoolVar(&forget, "forget", false, "also forget the Secret Key; signing in will take the Emergency Kit")
	return command
}

func newAccountPassphrase(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "passphrase",
		Short: "Change the account's passphrase",
		Long: "Change the account's passphrase, and end its other sessions. The Emergency Kit stays the same.\n" +
			passphraseVariable + " and " + newPassphraseVariable + " stand in for the prompts.",
		Args: knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			ctx := command.Context()
			r, err := requireRemembered(out)
			if err != nil {
				return err
			}
			kit, kitErr := r.kit()
			api, err := r.client()
			if err := errors.Join(kitErr, err); err != nil {
				return err
			}
			current, err := currentPassphrase(ctx)
			if err != nil {
				return err
			}
			next, err := choosePassphrase(ctx, newPassphraseVariable)
			if err != nil {
				return err
			}
			session, err := api.ChangePassphrase(ctx, kit, current, next)
			if err != nil {
				return err
			}
			if err := r.remember(kit, session); err != nil {
				return fmt.Errorf("the passphrase is changed, but: %w", err)
			}
			return out.done("The passphrase is changed, and the account's other sessions have ended.")
		},
	}
}
