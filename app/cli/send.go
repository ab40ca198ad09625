package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/atotto/clipboard"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/crypto/notes"
	"secrt/app/internal/ttl"
)

const mostViews, mostTries = 100, 10

func newSend(out *console) *cobra.Command {
	s, in := &sender{out: out}, &input{}
	command := &cobra.Command{
		Use:   "send",
		Short: "Encrypt a secret and print a link that opens once",
		Long: `Encrypt a secret and print a link that opens once.

On a terminal the secret is asked for and not shown. From a pipe, it is every
byte up to the end. Large files, and several, go in chunks where the server allows it.`,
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
			return s.run(command, func(config configFile) ([]client.File, error) { return in.open(command, config) })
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
	controls   client.SendOptions
	notify     string
	// generated is the secret, if the user has not seen it yet.
	generated string
}

func (s *sender) addLinkFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.Var(lifetimeValue(&s.ttl), "ttl", "how long the link lives, such as 30m, 12h, 7d or 2w")
	s.passphrase.addFlags(flags)
	flags.Var(rangeValue(&s.controls.Views, 1, mostViews), "views", "how often the link opens, up to 100 (default 1)")
	flags.Var(rangeValue(&s.controls.StrictTries, 1, mostTries), "tries", "give the secret out only for the right passphrase, and allow this many wrong ones, up to 10")
	flags.Var(listValue(&s.controls.Networks, "networks"), "allow-network", "open only from these `networks`, such as 10.0.0.0/8")
	flags.Var(listValue(&s.controls.Emails, "addresses"), "allow-email", "open only with a code that is mailed to one of these `addresses`")
	flags.BoolVar(&s.controls.Receipt, "receipt", false, "print the receipt link to stderr, as is always done on a terminal")
	s.addHandingFlags(flags)
}

// addHandingFlags are those that a request has too.
func (s *sender) addHandingFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.notify, "notify", "", "have the server mail this `address` what becomes of it")
	flags.BoolVarP(&s.qr, "qr", "Q", false, "also draw the link as a QR code, on a terminal")
	flags.BoolVar(&s.noCopy, "no-copy", false, "do not copy the link to the clipboard")
}

func (s *sender) addFlags(flags *pflag.FlagSet) {
	s.addLinkFlags(flags)
	flags.StringVar(&s.note, "note", "", "an encrypted note to yourself, shown by list; needs an account")
	addServerFlags(flags)
}

func (s *sender) run(command *cobra.Command, read func(configFile) ([]client.File, error)) error {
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
	if err := s.prepareNotify(ctx, remote.api); err != nil {
		return err
	}
	content, err := read(config)
	if err != nil {
		return err
	}
	options, err := s.options(ctx, config)
	if err != nil {
		return err
	}
	sent, err := s.upload(ctx, remote.api, content, options)
	if err != nil {
		return remote.explainSending(err)
	}
	if err := s.report(sent, options, config); err != nil || s.note == "" {
		return err
	}
	if err := remote.api.SetNote(ctx, notesKey, sent.Link.ID, s.note); err != nil {
		return fmt.Errorf("the link works, but its note was not saved: %w", err)
	}
	return nil
}

func (s *sender) upload(ctx context.Context, api *client.Client, content []client.File, options client.SendOptions) (client.Sent, error) {
	ctx, stop := untilSignal(ctx)
	defer stop()
	meter := &meter{out: s.out, verb: "Sending"}
	defer meter.close()
	options.Progress = meter.show
	sent, err := api.SendFiles(ctx, content, options)
	if err != nil && ctx.Err() != nil {
		err = errInterrupted
	}
	return sent, err
}

func (s *sender) lifetime(config configFile) (time.Duration, error) {
	if s.ttl != 0 || config.DefaultTTL == "" {
		return s.ttl, nil
	}
	lifetime, err := ttl.Parse(config.DefaultTTL)
	if err != nil {
		return 0, usagef("default_ttl in %s: %w", config.path, err)
	}
	return lifetime, nil
}

func (s *sender) options(ctx context.Context, config configFile) (options client.SendOptions, err error) {
	options = s.controls
	// A receipt that nobody sees would only leave a trace on the server.
	options.Receipt = options.Receipt || s.out.json || s.out.watched()
	if options.TTL, err = s.lifetime(config); err != nil {
		return options, err
	}
	if options.Passphrase, err = s.passphrase.forSending(ctx, config); err == nil && options.StrictTries != 0 && options.Passphrase == "" {
		err = usagef("--tries needs a passphrase; add -p")
	}
	return options, err
}

func (s *sender) prepareNotify(ctx context.Context, api *client.Client) (err error) {
	if s.notify != "" {
		s.controls.NotifyTicket, err = mailbox{s.out, api, s.notify}.ticket(ctx)
	}
	return err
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

func (s *sender) report(sent client.Sent, options client.SendOptions, config configFile) error {
	link, watched := sent.Link.String(), s.out.watched()
	if s.generated != "" && watched {
		s.out.status("Password: %s", s.generated)
	} else if s.generated != "" {
		s.out.status("%s", s.generated)
	}
	if watched {
		protection := ""
		if options.Passphrase != "" {
			protection = " with a passphrase"
		}
		s.out.status("Encrypted%s. The link opens %s, and expires in %s (%s).",
			protection, times(max(options.Views, 1)), ttl.Words(sent.TTL), localTime(sent.ExpiresAt))
	}
	receipt := ""
	if sent.Receipt.ID != "" {
		receipt = sent.Receipt.String()
	}
	err := s.out.result(link, struct {
		ID        string    `json:"id"`
		ShareURL  string    `json:"share_url"`
		ShareLink string    `json:"share_link"`
		ExpiresAt time.Time `json:"expires_at"`
		Copied    bool      `json:"copied"` // never, under --json; the reference CLI prints it
		Password  string    `json:"password,omitempty"`
		Receipt   string    `json:"receipt_link,omitempty"`
	}{Receipt: receipt, ID: sent.Link.ID, ShareURL: sent.Link.URL(), ShareLink: link, ExpiresAt: sent.ExpiresAt, Password: s.generated})
	if err != nil {
		return err
	}
	switch {
	case s.out.json:
	case receipt != "" && watched:
		s.out.status("To see whether it was opened, or to burn it, keep this receipt to yourself:\n  %s", receipt)
	case receipt != "" && options.Receipt:
		fmt.Fprintln(os.Stderr, "Receipt:", inert(receipt))
	case s.controls.Receipt:
		s.out.warn("this server keeps no receipts")
	}
	return s.handOver(link, config)
}

func times(count int) string {
	if count == 1 {
		return "once"
	}
	return fmt.Sprint(count, " times")
}

func (s *sender) handOver(link string, config configFile) error {
	if s.out.watched() && isTerminal(os.Stdout) && config.AutoCopy && !s.noCopy && clipboard.WriteAll(link) == nil {
		s.out.status("Copied to the clipboard.")
	}
	if s.qr && !s.out.json && isTerminal(os.Stderr) {
		return drawQR(os.Stderr, link)
	}
	return nil
}
