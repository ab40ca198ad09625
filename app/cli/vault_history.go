package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"secrt/app/internal/size"
)

func newVaultHistory(out *console) *cobra.Command {
	command := &cobra.Command{Use: "history NAME", Short: "List the versions that are kept of an item", Args: itemArgument}
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, args []string) error {
		history, err := v.History(ctx, args[0])
		if err != nil {
			return err
		}
		rows, shown := [][]string{{"VERSION", "CHANGED", "SIZE"}}, []shownItem{}
		for _, e := range history {
			if e.Err != nil {
				out.warn("version %d: %v", e.Version, e.Err)
			}
			rows, shown = append(rows, []string{fmt.Sprint(e.Version), localTime(e.UpdatedAt), size.Format(int64(len(e.Value)))}), append(shown, withoutValue(e))
		}
		if at := history[0].DeletedAt; !at.IsZero() {
			defer out.status("It was deleted at %s.", localTime(at))
		}
		return out.result(table(rows), map[string]any{"versions": shown})
	})
}

func newVaultRestore(out *console) *cobra.Command {
	var version int64
	command := &cobra.Command{
		Use: "restore NAME [VERSION]", Short: "Bring back a deleted item, or an earlier version",
		Args: func(command *cobra.Command, args []string) (err error) {
			if len(args) != 2 {
				return itemArgument(command, args)
			}
			if version, err = strconv.ParseInt(args[1], 10, 64); err != nil || version < 1 {
				return errors.New("the version must be a number from 'secrt vault history'")
			}
			return nil
		},
	}
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, args []string) error {
		earlier, latest, err := findVersion(ctx, v, args[0], version)
		if err != nil {
			return err
		}
		restored, err := v.Restore(ctx, latest, earlier.Version)
		if err != nil {
			return err
		}
		return reportVersion(out, v, earlier.Name, restored)
	})
}
