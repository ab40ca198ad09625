package cli

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"secrt/app/cli/internal/itemfile"
	"secrt/app/client"
)

var itemArgument = oneArgument("the item's name")

func textFields(e *client.Entry) map[string]*string {
	return map[string]*string{"category": &e.Category, "username": &e.Username, "url": &e.URL, "notes": &e.Notes}
}

// shownItem is an item under --json.
type shownItem struct {
	Name string `json:"name"`
	itemfile.Fields
	Version   int64     `json:"version"`
	UpdatedAt time.Time `json:"updated_at"`
	DeletedAt time.Time `json:"deleted_at,omitzero"`
}

func withoutValue(e client.Entry) shownItem {
	return shownItem{e.Name, itemfile.Fields{Category: e.Category, Username: e.Username, URL: e.URL}, e.Version, e.UpdatedAt, e.DeletedAt}
}

func addFieldFlag(command *cobra.Command) *string {
	field := "value"
	command.Flags().Var(newParsed(&field, "field", field, func(text string) (string, error) {
		if text != "value" && textFields(&client.Entry{})[text] == nil {
			return "", fmt.Errorf("%q is not value, username, url, category or notes", text)
		}
		return text, nil
	}), "field", "value, username, url, category or notes")
	return &field
}

func newVaultSet(out *console) *cobra.Command {
	command := &cobra.Command{
		Use: "set NAME", Short: "Keep a value, typed unseen or piped in", Args: oneArgument("the item's name; type or pipe the value in"),
		Example: "  secrt vault set DB_PASSWORD\n  secrt vault set tls.key < key.pem",
	}
	field := addFieldFlag(command)
	return inVault(out, command, toFill, func(ctx context.Context, v *opened, args []string) error {
		if err := v.ensure(ctx, out); err != nil {
			return err
		}
		// Read first, so that what someone else writes during the typing is not overwritten.
		e, err := v.Get(ctx, args[0])
		if err != nil && !errors.Is(err, client.ErrNoSuchItem) {
			return err
		}
		value, err := readValue(ctx)
		if err != nil {
			return err
		}
		switch e.Name = args[0]; {
		case *field == "value" && len(value) == 0:
			return usagef("the value is empty, so nothing was stored") // As when the command before the pipe has failed.
		case *field == "value":
			e.Value = value
		case !utf8.Valid(value):
			return usagef("the %s must be UTF-8 text", *field)
		default:
			*textFields(&e)[*field] = string(value)
		}
		version, err := v.Put(ctx, e)
		if err != nil {
			return err
		}
		return reportVersion(out, v, e.Name, version)
	})
}

func reportVersion(out *console, v *opened, name string, version int64) error {
	if out.json {
		return out.result("", map[string]any{"name": name, "version": version})
	}
	return out.done("Stored %s in %s, as version %d.", name, cmp.Or(v.Name, v.ID), version)
}

func readValue(ctx context.Context) ([]byte, error) {
	if !isTerminal(os.Stdin) {
		return readBounded(os.Stdin)
	}
	typed, err := question{label: "Value (hidden)", takesLines: true}.ask(ctx)
	return []byte(typed), err
}

func newVaultGet(out *console) *cobra.Command {
	var version int64
	command := &cobra.Command{Use: "get NAME", Short: "Print a value, byte for byte", Args: itemArgument}
	field := addFieldFlag(command)
	command.Flags().Var(countValue(&version, 1), "at", "an earlier version's number, from history")
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, args []string) error {
		e, err := v.Get(ctx, args[0])
		if version != 0 {
			e, _, err = findVersion(ctx, v, args[0], version)
		}
		if err != nil {
			return err
		}
		if out.json {
			return out.result("", shownItem{e.Name, itemfile.FieldsOf(e.Item), e.Version, e.UpdatedAt, e.DeletedAt})
		}
		if *field != "value" {
			e.Value = []byte(*textFields(&e)[*field])
		}
		return printExactly(string(e.Value))
	})
}

// printExactly gives a pipe the bytes, and a terminal only text, with a line end.
func printExactly(text string) error {
	if isTerminal(os.Stdout) {
		if !isPrintable([]byte(text)) {
			return errors.New("that is not plain text, so it is not shown on a terminal; redirect it to a file")
		}
		text = strings.TrimSuffix(text, "\n") + "\n"
	}
	_, err := os.Stdout.WriteString(text)
	return err
}

// current returns the version that a write must expect, given an item's history.
func current(history []client.Entry) client.Entry {
	latest := history[0]
	if !latest.DeletedAt.IsZero() {
		latest.Version = 0
	}
	return latest
}

func findVersion(ctx context.Context, v *opened, name string, version int64) (found, latest client.Entry, err error) {
	history, err := v.History(ctx, name)
	if err != nil {
		return found, latest, err
	}
	if latest = current(history); version == 0 && latest.Version != 0 {
		return found, latest, usagef("it is not deleted, so give a version from 'secrt vault history'")
	}
	at := slices.IndexFunc(history, func(e client.Entry) bool { return version == 0 || e.Version == version })
	if at < 0 {
		return found, latest, fmt.Errorf("version %d is not kept; see 'secrt vault history'", version)
	}
	return history[at], latest, history[at].Err
}

func newVaultLs(out *console) *cobra.Command {
	var deleted bool
	command := &cobra.Command{Use: "ls", Short: "List a vault's items; only their names in a pipe", Args: knownSubcommand}
	command.Flags().BoolVar(&deleted, "deleted", false, "list those that can be restored instead")
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, _ []string) error {
		entries, err := v.List(ctx, client.ListOptions{Deleted: deleted})
		if err != nil {
			return err
		}
		var names []string
		rows, shown := [][]string{{"NAME", "CATEGORY", "USER NAME", "VERSION", "CHANGED"}}, []shownItem{}
		for _, e := range entries {
			switch {
			case e.DeletedAt.IsZero() == deleted:
			case e.Err != nil:
				out.warn("%v", e.Err)
			case out.json:
				shown = append(shown, withoutValue(e))
			case isTerminal(os.Stdout):
				rows = append(rows, []string{e.Name, e.Category, e.Username, fmt.Sprint(e.Version), localTime(e.UpdatedAt)})
			default:
				names = append(names, e.Name+"\n")
			}
		}
		if out.json || isTerminal(os.Stdout) {
			return out.result(table(rows), map[string]any{"items": shown})
		}
		return printExactly(strings.Join(names, ""))
	})
}

func newVaultRm(out *console) *cobra.Command {
	var purge, byRef bool
	command := &cobra.Command{Use: "rm NAME", Short: "Delete an item and burn its links; it can be restored for 30 days", Args: itemArgument}
	command.Flags().BoolVar(&purge, "purge", false, "erase it with its history at once")
	command.Flags().BoolVar(&byRef, "ref", false, "NAME is the 64 hex digits of an item that does not decrypt")
	return inVault(out, command, asAnyone, func(ctx context.Context, v *opened, args []string) error {
		history, err := v.History(ctx, args[0])
		if byRef {
			history, err = v.List(ctx, client.ListOptions{Deleted: true})
			history = slices.DeleteFunc(history, func(e client.Entry) bool { return hex.EncodeToString(e.Ref) != args[0] })
		}
		if err != nil || len(history) == 0 {
			return cmp.Or(err, client.ErrNoSuchItem)
		}
		remove, done := v.Delete, "Deleted. 'secrt vault restore' brings it back, for 30 days."
		if purge {
			remove, done = v.Purge, "Erased."
		}
		if err := remove(ctx, current(history)); err != nil {
			return err
		}
		return out.done("%s", done)
	})
}
