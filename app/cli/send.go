package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/atotto/clipboard"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/crypto/notes"
	"secrt/app/internal/ttl"
)

func newSend(out *console) *cobra.Command {
	s, in := &sender{out: out}, &input{}
	command := &cobra.Command{
		Use:   "send",
		Short: "Encrypt a secret and print a link that opens once",
		Long: `Encrypt a secret and print a link that opens once.

On a terminal the secret is asked for and not shown. From a pipe, it is every
byte up to the end.`,
		Example: `  secrt send
  secrt send --file id_ed25519 --ttl 1h -p
  printf %s "$TOKEN" | secrt send --json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return errors.New("send takes no arguments: type or pipe the secret in, or use --file or --text")
			}
			return nil
		},
		RunE: func(command *cobra.Command, _ []string) error {
			return s.run(command, func(config configFile) (envelope.Secret, error) { return in.read(command, config) })
		},
	}
	in.addFlags(command.Flags())
	s.addFlags(command.Flags())
	command.AddCommand(newSendGenerated(out, "gen", "generate"))
	return command
}

// sender turns a secret, from wherever it comes, into a link.
type sender struct {
	out        *console
	ttl        time.Duration
	passphrase passphraseSource
	qr, noCopy bool
	note       string
	// generated is the secret, if the user has not seen it yet.
	generated string
}

func (s *sender) addLinkFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.Var(lifetimeValue(&s.ttl), "ttl", "how long the link lives, such as 30m, 12h, 7d or 2w")
	s.passphrase.addFlags(flags)
	flags.BoolVarP(&s.qr, "qr", "Q", false, "also draw the link as a QR code, on a terminal")
	flags.BoolVar(&s.noCopy, "no-copy", false, "do not copy the link to the clipboard")
}

func (s *sender) addFlags(flags *pflag.FlagSet) {
	s.addLinkFlags(flags)
	flags.StringVar(&s.note, "note", "", "an encrypted note to yourself, shown by list; needs an account")
	addServerFlags(flags)
}

func (s *sender) run(command *cobra.Command, read func(configFile) (envelope.Secret, error)) error {
	ctx := command.Context()
	remote, err := connect(s.out, command)
	if err != nil {
		return err
	}
	config := remote.config
	var notesKey notes.Key
	if s.note != "" {
		if notesKey, err = s.prepareNote(ctx, remote); err != nil {
			return fmt.Errorf("--note: %w", err)
		}
	} else if remote.unusable != nil {
		s.out.warn("sending without your account: %v", remote.unusable)
	}
	secret, err := read(config)
	if err != nil {
		return err
	}
	options, err := s.options(ctx, config)
	if err != nil {
		return err
	}
	sent, err := remote.api.Send(ctx, secret, options)
	if errors.Is(err, syscall.ECONNREFUSED) && config.server(command.Flags()).source == fromDefault {
		return fmt.Errorf("%w\nName your server with --base-url, or once and for all with 'secrt config init'", err)
	} else if err != nil {
		return remote.explain(err)
	}
	if err := s.report(sent, options.Passphrase != "", config); err != nil || s.note == "" {
		return err
	}
	if err := remote.api.SetNote(ctx, notesKey, sent.Link.ID, s.note); err != nil {
		return fmt.Errorf("the link works, but its note was not saved: %w", err)
	}
	return nil
}

func (s *sender) options(ctx context.Context, config configFile) (options client.SendOptions, err error) {
	if options.TTL = s.ttl; s.ttl == 0 && config.DefaultTTL != "" {
		if options.TTL, err = ttl.Parse(config.DefaultTTL); err != nil {
			return options, usagef("default_ttl in %s: %w", config.path, err)
		}
	}
	options.Passphrase, err = s.passphrase.forSending(ctx, config)
	return options, err
}

// prepareNote finds out what would keep the note from being saved, before a link is made.
func (s *sender) prepareNote(ctx context.Context, remote *remote) (notes.Key, error) {
	if len(s.note) > notes.MaxNoteBytes {
		return notes.Key{}, usageError{notes.ErrTooLong}
	}
	if err := remote.requireCredential(); err != nil {
		return notes.Key{}, err
	}
	return remote.notesKey(ctx)
}

func (s *sender) report(sent client.Sent, hasPassphrase bool, config configFile) error {
	link, watched := sent.Link.String(), s.out.chatty() && isTerminal(os.Stderr)
	if s.generated != "" && watched {
		s.out.status("Password: %s", s.generated)
	} else if s.generated != "" {
		s.out.status("%s", s.generated)
	}
	if watched {
		protection := ""
		if hasPassphrase {
			protection = " with a passphrase"
		}
		s.out.status("Encrypted%s. The link opens once, and expires in %s (%s).",
			protection, ttl.Words(sent.TTL), localTime(sent.ExpiresAt))
	}
	err := s.out.result(link, struct {
		ID        string    `json:"id"`
		ShareURL  string    `json:"share_url"`
		ShareLink string    `json:"share_link"`
		ExpiresAt time.Time `json:"expires_at"`
		Copied    bool      `json:"copied"` // never, under --json; the reference CLI prints it
		Password  string    `json:"password,omitempty"`
	}{ID: sent.Link.ID, ShareURL: sent.Link.URL(), ShareLink: link, ExpiresAt: sent.ExpiresAt, Password: s.generated})
	if err != nil {
		return err
	}
	if watched && isTerminal(os.Stdout) && config.AutoCopy && !s.noCopy && clipboard.WriteAll(link) == nil {
		s.out.status("Copied to the clipboard.")
	}
	if s.qr && !s.out.json && isTerminal(os.Stderr) {
		return drawQR(os.Stderr, link)
	}
	return nil
}
