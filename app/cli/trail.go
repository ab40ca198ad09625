package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/wire"
)

const defaultTrailLength = 200

func newTrail(out *console) *cobra.Command {
	limit := defaultTrailLength
	command := ownLinkCommand(out, "trail", "Show the audit trail of one of your links", func(command *cobra.Command, m managed) error {
		if m.account == nil {
			return usagef("a trail takes the account that made the link; a receipt shows what 'secrt info' does")
		}
		return showTrail(out, limit, nil, func(before int64) (wire.AuditPage, error) { return m.account.Trail(command.Context(), m.ID, before) })
	})
	command.Use, command.Long = "trail ID|LINK", ""
	command.Flags().Var(countValue(&limit, 1), "limit", "how many of the latest entries to show")
	return command
}

func newVaultTrail(out *console) *cobra.Command {
	limit := defaultTrailLength
	command := &cobra.Command{Use: "trail [NAME]", Short: "Show the audit trail of the vault, or of one item", Args: cobra.MaximumNArgs(1)}
	command.Flags().Var(countValue(&limit, 1), "limit", "how many of the latest entries to show")
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, args []string) error {
		items, err := v.List(ctx, client.ListOptions{Deleted: true})
		if err != nil {
			return err
		}
		names := map[string]string{}
		for _, item := range items {
			names[string(item.Ref)] = item.Name
		}
		return showTrail(out, limit, names, func(before int64) (wire.AuditPage, error) { return v.Trail(ctx, strings.Join(args, ""), before) })
	})
}

// shownEntry has its item's name, which only this machine can read.
type shownEntry struct {
	wire.AuditEntry
	Name string `json:"name,omitzero"`
}

func showTrail(out *console, limit int, names map[string]string, fetch func(before int64) (wire.AuditPage, error)) error {
	entries := []shownEntry{}
	for before := int64(0); len(entries) <= limit; {
		page, err := fetch(before)
		if err != nil {
			return err
		}
		for _, e := range page.Entries {
			entries = append(entries, shownEntry{e, names[string(e.ItemRef)]})
		}
		if before = page.Next; before == 0 || len(page.Entries) == 0 {
			break
		}
	}
	if len(entries) > limit {
		entries = entries[:limit]
		defer out.status("These are the latest %d entries; --limit shows more.", limit)
	}
	if slices.Reverse(entries); len(entries) == 0 && !out.json {
		out.status("The trail has nothing on that. The server may keep none.")
		return nil
	}
	rows := [][]string{{"ENTRY", "TIME", "ACTION", "BY", "ON", "DETAILS"}}
	for _, e := range entries {
		rows = append(rows, []string{
			fmt.Sprint(e.ID), localTime(e.Time), e.Action, cmp.Or(e.ActorName, e.ActorID, e.Credential, "-"),
			cmp.Or(e.Name, e.ResourceType+" "+e.ResourceID), strings.NewReplacer(`":`, "=", `"`, "", ",", " ").Replace(strings.Trim(string(e.Details), "{}")),
		})
	}
	return out.result(table(rows), map[string]any{"entries": entries})
}
