package cli

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode"

	"secrt/app/wire"

	"golang.org/x/term"
)

// console keeps the streams apart: results go to stdout, all else to stderr.
type console struct {
	json, silent bool
	// caFile is here because every command that connects reads it, along with the config file.
	caFile string
	// started is set once the command line has been accepted.
	started bool
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *console) chatty() bool { return !c.silent && !c.json }

// watched reports whether a person is reading the status messages.
func (c *console) watched() bool { return c.chatty() && isTerminal(os.Stderr) }

// status reports progress, unless a program is listening.
func (c *console) status(format string, args ...any) {
	if c.chatty() {
		fmt.Fprintln(os.Stderr, inert(fmt.Sprintf(format, args...)))
	}
}

func (c *console) warn(format string, args ...any) { c.report("warning", fmt.Sprintf(format, args...)) }

func (c *console) fail(err error) {
	if errors.As(err, new(x509.UnknownAuthorityError)) {
		err = fmt.Errorf("%w\nIf the server is its own authority, get its root from its /trust page, compare the fingerprint, and name it with --ca-file", err)
	}
	c.report("error", err.Error())
}

func (c *console) report(kind, message string) {
	if c.json {
		_, _ = os.Stderr.Write(jsonLine(map[string]string{kind: message}))
		return
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", kind, inert(message))
}

// result prints text, or value under --json.
func (c *console) result(text string, value any) error {
	line := []byte(text + "\n")
	if c.json {
		line = jsonLine(value)
	}
	_, err := os.Stdout.Write(line)
	return err
}

func jsonLine(value any) []byte {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // Only strings, numbers and booleans are passed.
	}
	// The encoder lets DEL and the C1 controls through.
	return []byte(inert(line.String()))
}

// inert escapes what a terminal would obey, in text that others may have chosen.
func inert(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if isTerminalControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func isTerminalControl(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }

// done reports a success that has no result: a status message, or {"ok":true} under --json.
func (c *console) done(format string, args ...any) error {
	if c.json {
		return c.result("", wire.OK{OK: true})
	}
	c.status(format, args...)
	return nil
}
