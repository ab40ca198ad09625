package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

var accountArgument = cobra.MatchAll(oneArgument("the other account's id, which 'secrt vault list' shows its owner"), func(_ *cobra.Command, args []string) error {
	id, err := uuid.Parse(strings.TrimSpace(args[0]))
	if args[0] = id.String(); err != nil {
		return errors.New("that is not an account id; 'secrt vault list' shows people their own")
	}
	return nil
})

func addRoleFlag(command *cobra.Command, allowed ...wire.Role) *wire.Role {
	role, choices := wire.RoleView, strings.ReplaceAll(strings.Trim(fmt.Sprint(allowed), "[]"), " ", ", ")
	command.Flags().Var(newParsed(&role, "role", string(role), func(text string) (wire.Role, error) {
		if !slices.Contains(allowed, wire.Role(text)) {
			return "", fmt.Errorf("%q is not one of %s", text, choices)
		}
		return wire.Role(text), nil
	}), "role", choices)
	return &role
}

func newVaultMembers(out *console) *cobra.Command {
	command := &cobra.Command{Use: "members", Short: "List who has a vault's key, with their fingerprints", Args: knownSubcommand}
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, _ []string) error {
		members, err := v.Members(ctx)
		if err != nil {
			return err
		}
		rows, shown := [][]string{{"NAME", "ROLE", "ACCOUNT ID", "FINGERPRINT"}}, []map[string]any{}
		for _, m := range members {
			if m.AccountID == v.OwnerID {
				m.Role = "owner"
			}
			if !m.Vouched {
				out.warn("the server lists %s, whom nobody with the vault's key has let in", m.AccountID)
			}
			fingerprint := vault.Fingerprint(m.PublicKey)
			rows = append(rows, []string{m.Name, string(m.Role), m.AccountID, fingerprint})
			shown = append(shown, map[string]any{"name": m.Name, "role": m.Role, "account_id": m.AccountID, "fingerprint": fingerprint, "vouched": m.Vouched})
		}
		return out.result(table(rows), map[string]any{"members": shown})
	})
}

func newVaultShare(out *console) *cobra.Command {
	var expected string
	command := &cobra.Command{Use: "share ACCOUNT_ID", Short: "Give another account a vault, or change its role", Args: accountArgument}
	role := addRoleFlag(command, wire.RoleView, wire.RoleModify, wire.RoleAdmin)
	command.Flags().StringVar(&expected, "fingerprint", "", "go on only if the account has this `fingerprint`")
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, args []string) error {
		if args[0] == v.OwnerID {
			return usagef("that account owns the vault")
		}
		person, err := v.account.keyring.Person(ctx, args[0])
		if err != nil {
			return err
		}
		fingerprint, bare := vault.Fingerprint(person.PublicKey), strings.NewReplacer("-", "", " ", "")
		out.status("%s has the fingerprint %s.", person.Name, fingerprint)
		switch {
		case expected != "" && !strings.EqualFold(bare.Replace(expected), bare.Replace(fingerprint)):
			return errors.New("the server gave another fingerprint for that account, so nothing was shared")
		case expected == "" && v.account.pins[person.AccountID] == "" && isTerminal(os.Stdin):
			answer, err := question{label: "Does their 'secrt vault list' show the same? (yes/no)", echo: true}.ask(ctx)
			if answer = strings.ToLower(strings.TrimSpace(answer)); err != nil || answer != "yes" && answer != "y" {
				return cmp.Or(err, errors.New("nothing was shared"))
			}
		}
		if err := v.Share(ctx, person, *role); err != nil {
			return err
		}
		if out.json {
			return out.result("", map[string]any{"account_id": person.AccountID, "role": *role, "fingerprint": fingerprint})
		}
		return out.done("Shared, with the role %s.", *role)
	})
}

func newVaultUnshare(out *console) *cobra.Command {
	command := &cobra.Command{Use: "unshare ACCOUNT_ID", Short: "Remove a member; for the owner, this rotates the key too", Args: accountArgument}
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, args []string) error {
		if args[0] == v.OwnerID {
			return usagef("that account owns the vault")
		}
		if err := v.Unshare(ctx, args[0]); err != nil {
			return err
		}
		return afterRevoking(ctx, out, v, args[0])
	})
}

// afterRevoking retires the key that a removed member or machine may have kept.
func afterRevoking(ctx context.Context, out *console, v *opened, id string) error {
	if !v.account.owns(v.Vault) {
		return out.done("Removed. They may still have the key, until the owner runs 'secrt vault rotate'.")
	}
	if err := rotate(ctx, out, v, id); err != nil {
		return fmt.Errorf("removed, but the key is not rotated yet; run 'secrt vault rotate': %w", err)
	}
	return out.done("Removed, and the vault has a new key. Change any secret that they should no longer know.")
}

// rotate tries again if someone writes meanwhile.
func rotate(ctx context.Context, out *console, v *opened, without ...string) (err error) {
	var holders client.Keyholders
	for range 3 {
		if holders, err = v.Rotate(ctx, without...); !errors.Is(err, client.ErrStale) {
			break
		}
	}
	if err == nil {
		out.status("The new key went to: %s", strings.Join(slices.Concat([]string{"you"}, holders.Accounts[1:], holders.Machines), ", "))
	}
	if errors.Is(err, vault.ErrDamaged) {
		return fmt.Errorf("%w; 'secrt vault rm --purge --ref' erases it", err)
	}
	return err
}

func newVaultRotate(out *console) *cobra.Command {
	command := &cobra.Command{Use: "rotate", Short: "Re-encrypt a vault under a new key", Args: knownSubcommand}
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, _ []string) error {
		if err := rotate(ctx, out, v); err != nil {
			return err
		}
		return out.done("The vault has a new key. Its members and machine credentials keep working.")
	})
}
