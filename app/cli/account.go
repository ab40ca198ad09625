package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/account"
	"secrt/app/internal/baseurl"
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

// remembered is the account of this machine, with a client for its own server.
type remembered struct {
	savedAccount
	config configFile
}

func loadRemembered(out *console) (remembered, error) {
	config, err := loadConfig(out)
	if err != nil {
		return remembered{}, err
	}
	saved, err := loadAccount(config)
	return remembered{saved, config}, err
}

func requireRemembered(out *console) (remembered, error) {
	r, err := loadRemembered(out)
	if err == nil && r.AccountID == "" {
		err = usagef("this machine knows no account; run 'secrt account login', or 'secrt account init' with an invitation")
	}
	return r, err
}

func (r remembered) client() (*client.Client, error) {
	return r.config.newClient(setting{r.Server, "the remembered account"}, client.WithSession(r.Session))
}

// signIn starts a session, ends the one that it replaces, and remembers the account and its server.
func (r *remembered) signIn(ctx context.Context, kit account.Kit, passphrase string) (client.Session, error) {
	api, err := r.config.newClient(setting{kit.Server, "the account's server"})
	if err != nil {
		return client.Session{}, err
	}
	session, err := api.SignIn(ctx, kit, passphrase)
	if err != nil {
		return session, err
	}
	if r.Session != "" {
		_ = r.endSession(ctx) // It expires by itself otherwise.
	}
	return session, r.remember(kit, session)
}

func (r *remembered) remember(kit account.Kit, session client.Session) error {
	saved := newSavedAccount(kit, session)
	if saved.NotesKey == nil && saved.AccountID == r.AccountID {
		saved.NotesKey = r.NotesKey // It came by a sync link.
	}
	r.savedAccount = saved
	if err := saved.save(r.config); err != nil {
		return err
	}
	changes := map[string]any{"base_url": kit.Server}
	if _, inFile := r.config.keys["api_key"]; (inFile || r.config.APIKey != "") && r.config.APIKeyServer == "" {
		changes["api_key_server"] = r.config.keyServer() // Or the key would follow base_url to the new server.
	}
	return editConfig(changes)
}

// warnOfStoredKey is for after a sign-in, which would otherwise seem to have no effect.
func (r remembered) warnOfStoredKey(out *console) {
	if r.config.APIKey != "" && baseurl.Same(r.config.keyServer(), r.Server) {
		out.warn("the stored API key is used before this session; 'secrt auth logout' removes it")
	}
}

func (r remembered) endSession(ctx context.Context) error {
	api, err := r.client()
	if err != nil {
		return err
	}
	if err := api.SignOut(ctx); !errors.Is(err, client.ErrUnauthorized) {
		return err
	}
	return nil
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
