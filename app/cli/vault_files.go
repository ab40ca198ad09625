package cli

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/cli/internal/itemfile"
	"secrt/app/client"
	"secrt/app/crypto/vault"
)

func readRecords(path string) ([]itemfile.Record, error) {
	source := os.Stdin
	if path != "-" {
		var err error
		if source, err = os.Open(path); err != nil {
			return nil, usageError{err}
		}
		defer source.Close()
	}
	data, err := readBounded(source)
	if err != nil {
		return nil, err
	}
	records, err := itemfile.Read(data)
	if err != nil {
		return nil, usagef("%s: %w", path, err)
	}
	return records, nil
}

func sameItem(a, b vault.Item) bool {
	return bytes.Equal(a.Value, b.Value) && a.Category == b.Category && a.Username == b.Username && a.URL == b.URL && a.Notes == b.Notes
}

// importPlan holds the names in a file, by what becomes of them.
type importPlan struct {
	Added     []string `json:"added"`
	Replaced  []string `json:"replaced"`
	Unchanged []string `json:"unchanged"`
	DryRun    bool     `json:"dry_run"`

	writes []client.Entry
}

func planImport(records []itemfile.Record, held []client.Entry) importPlan {
	plan, byName := importPlan{Added: []string{}, Replaced: []string{}, Unchanged: []string{}}, map[string]client.Entry{}
	for _, e := range held {
		byName[e.Name] = e
	}
	for _, record := range records {
		old, exists := byName[record.Name]
		e := client.Entry{Item: record.Item, Version: old.Version}
		if exists && record.Size() == len(record.Value) { // A bare value leaves the other fields alone.
			e = old
			e.Value = record.Value
		}
		switch {
		case !exists:
			plan.Added, plan.writes = append(plan.Added, e.Name), append(plan.writes, e)
		case sameItem(old.Item, e.Item):
			plan.Unchanged = append(plan.Unchanged, e.Name)
		default:
			plan.Replaced, plan.writes = append(plan.Replaced, e.Name), append(plan.writes, e)
		}
	}
	return plan
}

func (p importPlan) report(out *console) error {
	if !p.DryRun && !out.json {
		return out.done("Added %d, replaced %d, left %d unchanged.", len(p.Added), len(p.Replaced), len(p.Unchanged))
	}
	var rows [][]string
	for i, names := range [][]string{p.Added, p.Replaced, p.Unchanged} {
		for _, name := range names {
			rows = append(rows, []string{[]string{"add", "replace", "unchanged"}[i], name})
		}
	}
	return out.result(table(rows), p)
}

func newVaultImport(out *console) *cobra.Command {
	var dryRun, overwrite bool
	var records []itemfile.Record
	command := &cobra.Command{
		Use:   "import FILE",
		Short: "Add all the items of a .env, JSON or CSV file, or none",
		Long:  "Add all the items of a file, or none. It may be .env, JSON, or CSV from Bitwarden, KeePassXC or Chrome. - is stdin.",
		Args:  oneArgument("the file"),
		PreRunE: func(_ *cobra.Command, args []string) (err error) {
			records, err = readRecords(args[0])
			return err
		},
	}
	command.Flags().BoolVar(&dryRun, "dry-run", false, "only list what would be done")
	command.Flags().BoolVar(&overwrite, "overwrite", false, "replace items that differ; their history keeps the old values")
	return inVault(out, command, toFill, func(ctx context.Context, v *opened, _ []string) error {
		for _, record := range records {
			if record.Warning != "" {
				out.warn("line %d: %s", record.Line, record.Warning)
			}
		}
		if v.Vault == nil && dryRun {
			plan := planImport(records, nil)
			plan.DryRun = true
			return plan.report(out)
		}
		if err := v.ensure(ctx, out); err != nil {
			return err
		}
		for _, record := range records {
			if err := v.CheckSize(record.Item); err != nil {
				return fmt.Errorf("line %d: %w", record.Line, err)
			}
		}
		held, err := v.List(ctx, client.ListOptions{Values: true})
		if err != nil {
			return err
		}
		plan := planImport(records, held)
		if plan.DryRun = dryRun; len(plan.Replaced) > 0 && !overwrite {
			clash := fmt.Errorf("the vault has other values for %.300s; nothing is imported without --overwrite", strings.Join(plan.Replaced, ", "))
			if !dryRun {
				return clash
			}
			out.warn("%v", clash)
		}
		if !dryRun {
			if err := v.PutAll(ctx, plan.writes); err != nil {
				return err
			}
		}
		return plan.report(out)
	})
}

// readAll fails if any item does not decrypt: part of a vault must not pass for the whole.
func readAll(ctx context.Context, v *opened) ([]vault.Item, error) {
	entries, err := v.List(ctx, client.ListOptions{Values: true})
	items := make([]vault.Item, len(entries))
	for i, e := range entries {
		if items[i] = e.Item; e.Err != nil {
			return nil, e.Err
		}
	}
	return items, err
}

func newVaultExport(out *console) *cobra.Command {
	format := "json"
	command := &cobra.Command{Use: "export", Short: "Print a whole vault, unencrypted", Args: knownSubcommand}
	command.Flags().Var(newParsed(&format, "format", format, func(text string) (string, error) {
		if text != "env" && text != "json" {
			return "", fmt.Errorf("%q is not env or json", text)
		}
		return text, nil
	}), "format", "env or json")
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, _ []string) error {
		items, err := readAll(ctx, v)
		if err != nil {
			return err
		}
		write := itemfile.WriteJSON
		if format == "env" {
			write = itemfile.WriteEnv
		}
		text, err := write(items)
		if err != nil {
			return fmt.Errorf("%w, so --format %s cannot hold this vault; --format json can", err, format)
		}
		return printExactly(text)
	})
}
