package cli

import (
	"bytes"
	"cmp"
	"io"
	"mime"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/crypto/envelope"
)

// input says where the secret to send comes from.
type input struct {
	text                          string
	files                         []string
	multiLine, trim, show, hidden bool
}

func (in *input) addFlags(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&in.files, "file", "f", nil, "send the file at `path`")
	flags.StringVar(&in.text, "text", "", "send this `text`; other users and your shell's history may see it")
	exclusive(flags, "file", "text")
	flags.BoolVarP(&in.multiLine, "multi-line", "m", false, "on a terminal, read until Ctrl+D")
	flags.BoolVar(&in.trim, "trim", false, "drop white space from both ends")
	flags.BoolVarP(&in.show, "show", "s", false, "show the secret as it is typed")
	flags.BoolVar(&in.hidden, "hidden", false, "hide it as it is typed, whatever else is set")
}

func (in *input) read(command *cobra.Command, config configFile) (secret envelope.Secret, err error) {
	switch {
	case len(in.files) > 1:
		return secret, usagef("a link holds one file; put several into an archive first")
	case len(in.files) == 1:
		secret, err = readFile(in.files[0])
	case command.Flags().Changed("text"):
		secret.Content = []byte(in.text)
	case isTerminal(os.Stdin):
		var typed string
		typed, err = in.question(config).ask(command.Context())
		secret.Content = []byte(typed)
	default:
		secret.Content, err = readBounded(os.Stdin)
	}
	if err != nil {
		return secret, err
	}

	isText := utf8.Valid(secret.Content)
	if in.trim {
		if !isText {
			return secret, usagef("--trim needs UTF-8 text")
		}
		secret.Content = bytes.TrimSpace(secret.Content)
	}
	if len(secret.Content) == 0 {
		return secret, usagef("the secret is empty; there is nothing to send")
	}
	if secret.Type == "" {
		if secret.Type = envelope.Binary; isText {
			secret.Type = envelope.Text
		}
	}
	return secret, nil
}

func (in *input) question(config configFile) question {
	q := question{label: "Secret", echo: (in.show || config.ShowInput || in.multiLine) && !in.hidden, multiLine: in.multiLine, takesLines: true}
	var hints []string
	if !q.echo {
		hints = append(hints, "hidden")
	}
	if q.multiLine {
		hints = append(hints, "end with Ctrl+D")
	}
	if hints != nil {
		q.label += " (" + strings.Join(hints, ", ") + ")"
	}
	return q
}

func readFile(path string) (envelope.Secret, error) {
	file, err := os.Open(path)
	if err != nil {
		return envelope.Secret{}, usageError{err}
	}
	defer file.Close()
	content, err := readBounded(file)
	mediaType, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(path)), ";")
	return envelope.Secret{
		Type: envelope.File, Filename: filepath.Base(path), MIME: cmp.Or(mediaType, "application/octet-stream"), Content: content,
	}, err
}

func readBounded(source io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(source, envelope.MaxContentBytes+1))
	if err != nil {
		return nil, usageError{err}
	}
	if len(content) > envelope.MaxContentBytes {
		return nil, envelope.ErrTooLarge
	}
	return content, nil
}
