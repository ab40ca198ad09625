package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/client"
)

func newNotify(out *console) *cobra.Command {
	var code string
	command := &cobra.Command{
		Use:   "notify ADDRESS",
		Short: "Confirm a mail address for --notify",
		Long:  "Confirm a mail address for --notify, with a code that the server mails to it. That holds for a year on this machine.",
		Args:  oneArgument("your mail address"),
		RunE: func(command *cobra.Command, args []string) error {
			r, err := connect(out, command)
			if err != nil {
				return err
			}
			box := mailbox{out, r.api, args[0]}
			if code == "" && !isTerminal(os.Stdin) {
				if err := r.api.RequestMailCode(command.Context(), box.address); err != nil {
					return r.explain(err)
				}
				return out.done("A code has been mailed. Run this again with --code, within ten minutes.")
			}
			if _, err := box.confirm(command.Context(), code); err != nil {
				return r.explain(err)
			}
			return out.done("Confirmed. Add --notify %s to send or request.", box.address)
		},
	}
	command.Flags().StringVar(&code, "code", "", "the `digits` that were mailed")
	addServerFlags(command.Flags())
	return command
}

// mailbox is an address that a server may write to, once it is confirmed.
type mailbox struct {
	out     *console
	api     *client.Client
	address string
}

func (m mailbox) name() string {
	return m.api.URL() + " " + strings.ToLower(strings.TrimSpace(m.address))
}

// loadTickets starts afresh if the file is damaged, which costs only confirming again.
func loadTickets() (tickets map[string]string, path string) {
	config, _ := configPath() // Loading the config file has found it already.
	path = filepath.Join(filepath.Dir(config), "mail-tickets.json")
	if text, err := readTextFile(path); err != nil || json.Unmarshal([]byte(text), &tickets) != nil || tickets == nil {
		tickets = map[string]string{}
	}
	return tickets, path
}

func (m mailbox) ticket(ctx context.Context) (string, error) {
	if tickets, _ := loadTickets(); tickets[m.name()] != "" {
		return tickets[m.name()], nil
	}
	if info, err := m.api.Info(ctx); err != nil || !info.Features.Mail {
		return "", cmp.Or(err, errors.New("--notify: this server does not offer mail; do without, or ask its operator"))
	}
	if !isTerminal(os.Stdin) {
		return "", usagef("--notify: confirm that address first, with 'secrt notify %s'", m.address)
	}
	return m.confirm(ctx, "")
}

// confirm has a code mailed and asks for it, unless one is given.
func (m mailbox) confirm(ctx context.Context, code string) (_ string, err error) {
	asks := code == ""
	if asks {
		if err := m.api.RequestMailCode(ctx, m.address); err != nil {
			return "", err
		}
		m.out.status("A code has been mailed to %s.", m.address)
	}
	for {
		if asks {
			if code, err = codeQuestion.askFilled(ctx); err != nil {
				return "", err
			}
		}
		confirmed, err := m.api.ConfirmMail(ctx, m.address, code)
		if asks && mayRetype(m.out, err) {
			continue
		} else if err != nil {
			return "", err
		}
		tickets, path := loadTickets()
		tickets[m.name()] = confirmed.Ticket
		if err := replaceFile(path, jsonLine(tickets)); err != nil {
			return "", fmt.Errorf("cannot keep the confirmation: %w", err)
		}
		return confirmed.Ticket, nil
	}
}
