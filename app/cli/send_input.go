package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"mime"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
)

var errEmpty = usagef("the secret is empty; there is nothing to send")

// input says where the secret to send comes from.
type input struct {
	text                          string
	files                         []string
	multiLine, trim, show, hidden bool
}

func (in *input) addFlags(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&in.files, "file", "f", nil, "send the file at `path`; repeat it for several")
	flags.StringVar(&in.text, "text", "", "send this `text`; other users and your shell's history may see it")
	exclusive(flags, "file", "text")
	flags.BoolVarP(&in.multiLine, "multi-line", "m", false, "on a terminal, read until Ctrl+D")
	flags.BoolVar(&in.trim, "trim", false, "drop white space from both ends")
	flags.BoolVarP(&in.show, "show", "s", false, "show the secret as it is typed")
	flags.BoolVar(&in.hidden, "hidden", false, "hide it as it is typed, whatever else is set")
}

// open leaves files and pipes unread, unless they are to be trimmed.
func (in *input) open(command *cobra.Command, config configFile) (list []client.File, err error) {
	switch {
	case in.trim || len(in.files) == 0 && (command.Flags().Changed("text") || isTerminal(os.Stdin)):
		secret, err := in.read(command, config)
		return inMemory(secret), err
	case len(in.files) == 0:
		piped := bufio.NewReader(os.Stdin)
		if _, err := piped.Peek(1); errors.Is(err, io.EOF) {
			return nil, errEmpty
		} else if err != nil {
			return nil, usageError{err}
		}
		return []client.File{{Size: sizeOf(os.Stdin), Content: piped}}, nil
	}
	for _, path := range in.files {
		file, err := openFile(path) // They stay open until the command ends.
		if err != nil {
			return nil, err
		}
		list = append(list, file)
	}
	return list, nil
}

func inMemory(secret envelope.Secret) []client.File {
	return []client.File{{Name: secret.Filename, MIME: secret.MIME, Size: int64(len(secret.Content)), Content: bytes.NewReader(secret.Content)}}
}

// sizeOf returns -1 for anything but an ordinary file.
func sizeOf(file *os.File) int64 {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return -1
}

func (in *input) read(command *cobra.Command, config configFile) (secret envelope.Secret, err error) {
	switch {
	case len(in.files) > 1:
		return secret, usagef("an answer, or a secret with --trim, is one file; put several into an archive first")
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
	if len(secret.Content) == 0 && secret.Type != envelope.File {
		return secret, errEmpty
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

func openFile(path string) (client.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return client.File{}, usageError{err}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return client.File{}, usagef("%s is a directory; name its files, or put it into an archive", path)
	}
	mediaType, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(path)), ";")
	return client.File{Name: filepath.Base(path), MIME: cmp.Or(mediaType, "application/octet-stream"), Size: sizeOf(file), Content: file}, nil
}

func readFile(path string) (envelope.Secret, error) {
	file, err := openFile(path)
	if err != nil {
		return envelope.Secret{}, err
	}
	content, err := readBounded(file.Content)
	return envelope.Secret{Type: envelope.File, Filename: file.Name, MIME: file.MIME, Content: content}, err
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
