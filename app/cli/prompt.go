package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"

	"secrt/app/internal/textfile"

	"golang.org/x/term"
)

// question is something to ask on the terminal.
type question struct {
	label string
	// instead says what to do where there is no terminal.
	instead         string
	echo, multiLine bool
	// takesLines means that a paste of several lines is one answer.
	takesLines bool
}

type terminal struct {
	file *os.File
	// keys outlives a question, so that what was typed ahead reaches the next.
	keys   *bufio.Reader
	screen io.Writer
}

// openTerminal finds the terminal even if stdin or stderr is redirected.
var openTerminal = sync.OnceValues(func() (*terminal, error) {
	keyboard, display := "/dev/tty", "/dev/tty"
	if runtime.GOOS == "windows" {
		keyboard, display = "CONIN$", "CONOUT$"
	}
	t := &terminal{file: os.Stdin, screen: os.Stderr}
	if !isTerminal(os.Stdin) {
		var err error
		if t.file, err = os.OpenFile(keyboard, os.O_RDWR, 0); err != nil {
			return nil, err
		}
	}
	if !isTerminal(os.Stderr) {
		if screen, err := os.OpenFile(display, os.O_WRONLY, 0); err == nil {
			t.screen = screen
		}
	}
	t.keys = bufio.NewReader(t.file)
	return t, nil
})

// ask reads an answer in raw mode. The terminal's own line editing would cut a
// long secret at 4,095 bytes, and hand all but the first pasted line to the shell.
func (q question) ask(ctx context.Context) (string, error) {
	t, err := openTerminal()
	if err != nil {
		return "", usagef("there is no terminal to ask on; %s", q.instead)
	}
	ctx, stop := untilSignal(ctx)
	defer stop()
	before, err := term.MakeRaw(int(t.file.Fd()))
	if err != nil {
		return "", err
	}
	markPastes, unmarkPastes := "\x1b[?2004h", "\x1b[?2004l"
	if runtime.GOOS == "windows" {
		markPastes, unmarkPastes = "", "" // Its older console would print them.
	}
	defer func() {
		fmt.Fprint(t.screen, unmarkPastes, "\r\n")
		_ = term.Restore(int(t.file.Fd()), before) // It fails only if the terminal is gone.
	}()

	fmt.Fprint(t.screen, markPastes, q.label, ": ")
	line := editor{keys: t.keys, echo: io.Discard, multiLine: q.multiLine, takesLines: q.takesLines}
	if q.echo {
		line.echo = t.screen
	}
	if q.multiLine {
		fmt.Fprint(t.screen, "\r\n")
	}
	return interruptibly(ctx, line.read)
}

func (q question) askFilled(ctx context.Context) (string, error) {
	answer, err := q.ask(ctx)
	if err == nil && answer == "" {
		err = usagef("nothing was entered")
	}
	return answer, err
}

// askTwice is for choosing a passphrase, which a hidden typo would lose for good.
func (q question) askTwice(ctx context.Context) (string, error) {
	answer, err := q.askFilled(ctx)
	if err != nil {
		return "", err
	}
	q.label += " again"
	again, err := q.askFilled(ctx)
	if err == nil && again != answer {
		err = usagef("the passphrases do not match")
	}
	return answer, err
}

// readText asks on a terminal, and otherwise reads stdin as a small text file.
func readText(ctx context.Context, q question) (string, error) {
	if isTerminal(os.Stdin) {
		return q.ask(ctx)
	}
	data, err := io.ReadAll(io.LimitReader(os.Stdin, 64<<10))
	if err != nil {
		return "", err
	}
	return textfile.Decode(data)
}
