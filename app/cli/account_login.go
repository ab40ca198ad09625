package cli

import (
	"cmp"
	"os"
	"strings"

	"github.com/google/uuid"
	"github.com/spf13/cobra"

	"secrt/app/crypto/account"
)

const secretKeyVariable = "SECRT_SECRET_KEY"

func newAccountLogin(out *console) *cobra.Command {
	var kitPath, accountID string
	var force, keychain bool
	command := &cobra.Command{
		Use:   "login",
		Short: "Sign in with the passphrase and Secret Key, for 24 hours",
		Long: `Sign in with the passphrase and Secret Key, for 24 hours. The first time on a
machine it takes the Emergency Kit, as a file or typed in. ` + passphraseVariable + `
and ` + secretKeyVariable + ` stand in for the prompts.`,
		Example: "  secrt account login --kit emergency-kit.txt",
		Args:    knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := prepareToRemember(out, keychain)
			if err != nil {
				return err
			}
			kit, err := r.findKit(command, kitPath, accountID)
			if err != nil {
				return err
			}
			if err := r.mayReplace(kit.AccountID, force); err != nil {
				return err
			}
			passphrase, err := currentPassphrase(command.Context())
			if err != nil {
				return err
			}
			session, err := r.signIn(command.Context(), kit, passphrase)
			if err != nil {
				return err
			}
			r.warnOfStoredKey(out)
			return out.done("Signed in to %s as %s.", kit.Server, session.Name)
		},
	}
	flags := command.Flags()
	flags.StringVar(&kitPath, "kit", "", "read the Emergency Kit from the file at `path`")
	flags.StringVar(&accountID, "account-id", "", "the account's `id`, from its Emergency Kit")
	exclusive(flags, "kit", "account-id")
	flags.String("base-url", "", "the server's `url` (default: the kit's)")
	addRememberFlags(flags, &force, &keychain)
	return command
}

// findKit takes the kit from a file, from memory or from the person.
func (r remembered) findKit(command *cobra.Command, path, accountID string) (kit account.Kit, err error) {
	accountID = strings.ToLower(strings.TrimSpace(accountID))
	switch {
	case path != "":
		text, err := readTextFile(path)
		if err != nil {
			return kit, err
		}
		if kit, err = account.ParseKit(text); err != nil {
			return kit, usagef("%s: %w", path, err)
		}
	case r.AccountID != "" && cmp.Or(accountID, r.AccountID) == r.AccountID && os.Getenv(secretKeyVariable) == "":
		if kit, err = r.kit(); err != nil {
			return kit, usagef("the remembered account: %w; use --kit", err)
		}
	default:
		if kit, err = askForKit(command, cmp.Or(accountID, r.AccountID)); err != nil {
			return kit, err
		}
	}
	id, err := uuid.Parse(kit.AccountID)
	if kit.AccountID = id.String(); err != nil {
		return kit, usagef("the account id is mistyped or cut short; copy it from the Emergency Kit")
	}
	server := r.config.server(command.Flags())
	if kit.Server != "" && server.source != "--base-url" {
		server = setting{kit.Server, "the Emergency Kit"}
	}
	api, err := r.config.newClient(server)
	if err != nil {
		return kit, err
	}
	kit.Server = api.URL()
	return kit, nil
}

func askForKit(command *cobra.Command, accountID string) (kit account.Kit, err error) {
	if accountID == "" {
		if accountID, err = (question{label: "Account ID", echo: true, instead: "use --kit or --account-id"}).askFilled(command.Context()); err != nil {
			return kit, err
		}
	}
	typed, err := fromVariableOr(command.Context(), secretKeyVariable, question{label: "Secret Key (hidden)"}, question.askFilled)
	if err != nil {
		return kit, err
	}
	kit.AccountID = strings.ToLower(strings.TrimSpace(accountID))
	if kit.SecretKey, err = account.ParseSecretKey(typed); err != nil {
		return kit, usageError{err}
	}
	return kit, nil
}
