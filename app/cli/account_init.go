package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
)

var invitationLink = regexp.MustCompile(`(?i:(https?://[^#?]+?))(?:/join/?(?:\?[^#]*)?(?:(?:#|%23)([\w-]+).*)?)?$`)

func newAccountInit(out *console) *cobra.Command {
	var name string
	var force, keychain bool
	command := &cobra.Command{
		Use:   "init INVITATION_LINK",
		Short: "Make an account, print its Emergency Kit and sign in",
		Long: `Make an account, print its Emergency Kit and sign in. Where anyone may join,
the server's address does for the link. ` + passphraseVariable + ` stands in for the prompt.`,
		Example: "  secrt account init 'https://host/join#TOKEN' > emergency-kit.txt",
		Args:    oneArgument("the invitation link, in quotes"),
		RunE: func(command *cobra.Command, args []string) error {
			ctx := command.Context()
			parts := invitationLink.FindStringSubmatch(strings.Join(strings.Fields(args[0]), ""))
			if parts == nil {
				return usagef("that is not an invitation link; one looks like https://host/join#TOKEN")
			}
			server := setting{parts[1], "the link"}
			if flag := command.Flags().Lookup("base-url"); flag.Changed && source(flag) == "--base-url" {
				server = setting{flag.Value.String(), "--base-url"}
			}
			r, err := prepareToRemember(out, keychain)
			if err != nil {
				return err
			}
			api, err := r.config.newClient(server)
			if err != nil {
				return err
			}
			if err := r.mayReplace("", force); err != nil {
				return err
			}
			token, err := api.CheckInvitation(ctx, parts[2])
			if err != nil {
				return err
			}
			passphrase, err := choosePassphrase(ctx, passphraseVariable)
			if err != nil {
				return err
			}
			kit, err := api.CreateAccount(ctx, token, name, passphrase)
			if err != nil {
				return err
			}

			// The Secret Key exists nowhere else, so it is both saved and printed before anything more can fail.
			signal.Ignore(syscall.SIGPIPE)
			saveErr := r.remember(kit, client.Session{})
			printErr := printKit(out, kit)
			if printErr != nil {
				fmt.Fprint(os.Stderr, kit.Text())
			}
			if err := cmp.Or(saveErr, printErr); err != nil {
				return fmt.Errorf("the account was made, so keep its Emergency Kit, but: %w", err)
			}
			session, err := r.signIn(ctx, kit, passphrase)
			if err != nil {
				return fmt.Errorf("the account was made, but signing in failed; run 'secrt account login': %w", err)
			}
			r.warnOfStoredKey(out)
			out.status("Signed in as %s. Keep the Emergency Kit safe: nobody can replace it.", session.Name)
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVar(&name, "name", "", "the account's `name` (default: a generated nickname)")
	flags.String("base-url", "", "reach the server at this `url` instead of the one in the link")
	addRememberFlags(flags, &force, &keychain)
	return command
}

func addRememberFlags(flags *pflag.FlagSet, force, keychain *bool) {
	flags.BoolVar(force, "force", false, "replace another account that this machine remembers")
	addKeychainFlag(flags, keychain)
}

func addKeychainFlag(flags *pflag.FlagSet, keychain *bool) {
	flags.BoolVar(keychain, "keychain", false, "keep secrets in the system's keychain from now on, not in files")
}

// prepareToRemember makes sure that what is about to be obtained can be kept.
func prepareToRemember(out *console, keychain bool) (remembered, error) {
	r, err := loadRemembered(out)
	if err != nil {
		return r, err
	}
	r.config.UseKeychain = r.config.UseKeychain || keychain
	if err := checkConfigWritable(r.config.UseKeychain); err != nil || !keychain {
		return r, err
	}
	return r, editConfig(map[string]any{"use_keychain": true})
}

func (r remembered) mayReplace(accountID string, force bool) error {
	if r.AccountID == "" || r.AccountID == accountID || force {
		return nil
	}
	return usageError{errors.New("this machine remembers the Secret Key of another account, on " + r.Server +
		"; save its Emergency Kit with 'secrt account kit', then add --force")}
}
