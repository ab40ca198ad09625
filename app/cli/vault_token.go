package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/wire"
)

func newVaultToken(out *console) *cobra.Command {
	return group("token", "Manage the credentials with which machines open a vault", newTokenCreate(out), newTokenList(out), newTokenRevoke(out))
}

func newTokenCreate(out *console) *cobra.Command {
	var options client.MachineOptions
	command := &cobra.Command{
		Use: "create", Short: "Make a machine credential for one vault, and print it", Args: knownSubcommand,
		Example: "  secrt vault token create --vault prod --label deploy > machine.key",
	}
	command.Flags().StringVar(&options.Label, "label", "", "a `name` for it; not encrypted")
	command.Flags().Var(lifetimeValue(&options.TTL), "expires", "how long it works, such as 90d (default: until revoked)")
	role := addRoleFlag(command, wire.RoleView, wire.RoleModify)
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, _ []string) error {
		options.Role = *role
		key, err := v.CreateMachine(ctx, options)
		if err != nil {
			return err
		}
		return out.result(key.Text(), map[string]string{"id": key.ID, "machine_key": key.Text()})
	})
}

func newTokenList(out *console) *cobra.Command {
	command := &cobra.Command{Use: "list", Short: "List a vault's machine credentials", Args: knownSubcommand}
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, _ []string) error {
		machines, err := v.Machines(ctx)
		if err != nil {
			return err
		}
		rows := [][]string{{"ID", "LABEL", "ROLE", "CREATED", "EXPIRES"}}
		for i, m := range machines {
			expires := "never"
			if !m.ExpiresAt.IsZero() {
				expires = localTime(m.ExpiresAt)
			}
			rows = append(rows, []string{m.ID, m.Label, string(m.Role), localTime(m.CreatedAt), expires})
			machines[i].WrappedKey, machines[i].OwnerCopy = nil, nil
		}
		return out.result(table(rows), wire.MachineList{Machines: machines})
	})
}

func newTokenRevoke(out *console) *cobra.Command {
	command := &cobra.Command{Use: "revoke ID|LABEL", Short: "Stop a credential at once; for the owner, this rotates the key too", Args: oneArgument("its id or label")}
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, args []string) error {
		machines, err := v.Machines(ctx)
		if err != nil {
			return err
		}
		machines = slices.DeleteFunc(machines, func(m wire.Machine) bool { return m.ID != args[0] && m.Label != args[0] })
		if len(machines) != 1 {
			return fmt.Errorf("%d credentials of the vault %q have that id or label; see 'secrt vault token list'", len(machines), v.Name)
		}
		if err := v.RevokeMachine(ctx, machines[0].ID); err != nil {
			return err
		}
		return afterRevoking(ctx, out, v, machines[0].ID)
	})
}
