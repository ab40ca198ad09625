package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/vault"
)

func newVault(out *console) *cobra.Command {
	return group("vault", "Keep secrets, for yourself, others and machines",
		newVaultSet(out), newVaultGet(out), newVaultLs(out), newVaultRm(out), newVaultHistory(out), newVaultTrail(out), newVaultRestore(out), newVaultSend(out),
		newVaultImport(out), newVaultExport(out),
		newVaultCreate(out), newVaultList(out), newVaultEdit(out), newVaultDelete(out),
		newVaultMembers(out), newVaultShare(out), newVaultUnshare(out), newVaultRotate(out), newVaultAcceptRestore(out), newVaultToken(out))
}

func newVaultCreate(out *console) *cobra.Command {
	command := &cobra.Command{Use: "create NAME", Short: "Make a vault", Args: oneArgument("the vault's name")}
	return withKeyring(out, command, func(ctx context.Context, u *unlocked, args []string) error {
		if err := u.checkFree(args[0]); err != nil {
			return err
		}
		v, err := u.keyring.CreateVault(ctx, args[0])
		if err != nil {
			return err
		}
		u.pins[namePin(v.Name)] = v.ID
		if out.json {
			return out.result("", u.describe(v))
		}
		return out.done("Made the vault %s.", v.Name)
	})
}

func (u *unlocked) checkFree(name string) error {
	name, err := vault.CleanName(name)
	if err != nil {
		return usageError{err}
	}
	if slices.ContainsFunc(u.vaults, func(v *client.Vault) bool { return v.Name == name && u.owns(v) }) {
		return fmt.Errorf("you have a vault named %q already", name)
	}
	return nil
}

func (u *unlocked) describe(v *client.Vault) map[string]any {
	described := map[string]any{"id": v.ID, "name": v.Name, "role": v.Role, "owner_id": v.OwnerID, "owner_name": v.OwnerName, "history": v.KeepsHistory}
	if u.owns(v) {
		described["role"] = "owner"
	}
	if v.Err != nil {
		described["error"] = v.Err.Error()
	}
	return described
}

func newVaultList(out *console) *cobra.Command {
	command := &cobra.Command{Use: "list", Short: "List your vaults, and show your account's id and fingerprint", Args: knownSubcommand}
	return withKeyring(out, command, func(_ context.Context, u *unlocked, _ []string) error {
		rows, described := [][]string{{"NAME", "ROLE", "OWNER", "ID"}}, []map[string]any{}
		for _, v := range u.vaults {
			name := cmp.Or(v.Name, "(no readable name)")
			if v.Err != nil {
				name = "(refused)"
				out.warn("%v", v.Err)
			}
			rows, described = append(rows, []string{name, fmt.Sprint(u.describe(v)["role"]), v.OwnerName, v.ID}), append(described, u.describe(v))
		}
		defer out.status("\nTo share a vault with you, give someone these:\nAccount ID:  %s\nFingerprint: %s", u.accountID, u.keyring.Fingerprint())
		return out.result(table(rows), map[string]any{"vaults": described, "account_id": u.accountID, "fingerprint": u.keyring.Fingerprint()})
	})
}

func newVaultAcceptRestore(out *console) *cobra.Command {
	command := &cobra.Command{Use: "accept-restore", Short: "Go back to the vault keys of a server that was restored from a backup", Args: knownSubcommand}
	return withKeyring(out, command, func(_ context.Context, u *unlocked, _ []string) error {
		older := slices.DeleteFunc(u.vaults, func(v *client.Vault) bool { return !errors.Is(v.Err, vault.ErrOlderKey) })
		if len(older) == 0 {
			return out.done("No vault has an older key.")
		}
		for _, v := range older {
			u.pins.AllowOlder(v.ID)
		}
		return out.done("Vaults whose older key is now accepted: %d. Their owners should remove whom they had removed, and rotate again.", len(older))
	})
}

func newVaultEdit(out *console) *cobra.Command {
	var name string
	var history bool
	command := &cobra.Command{Use: "edit", Short: "Rename a vault, or say whether it keeps history", Args: knownSubcommand}
	flags := command.Flags()
	flags.StringVar(&name, "rename", "", "the vault's new `name`")
	flags.BoolVar(&history, "history", true, "keep the last 10 versions; --history=false erases all but the latest")
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, _ []string) (err error) {
		if !flags.Changed("rename") && !flags.Changed("history") {
			return usagef("give --rename or --history")
		}
		if flags.Changed("rename") {
			if err = v.account.checkFree(name); err == nil {
				err = v.Rename(ctx, name)
			}
		}
		if err == nil && flags.Changed("history") {
			err = v.KeepHistory(ctx, history)
		}
		if err != nil {
			return err
		}
		return out.done("Changed.")
	})
}

func newVaultDelete(out *console) *cobra.Command {
	var force bool
	command := &cobra.Command{Use: "delete NAME", Short: "Erase a vault with all that is in it", Args: oneArgument("the vault's name")}
	command.Flags().BoolVar(&force, "force", false, "really do it")
	return withKeyring(out, command, func(ctx context.Context, u *unlocked, args []string) error {
		v, err := u.find(args[0])
		if err != nil {
			return err
		}
		if !force {
			return usageError{errors.New("this erases the vault for all its members, and cannot be undone; add --force to do it")}
		}
		if err := v.Destroy(ctx); err != nil {
			return err
		}
		return out.done("Erased.")
	})
}
