package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	keyInterrupt = 0x03
	keyEnd       = 0x04
	keyBackspace = 0x08
	keyClear     = 0x15
	keyEraseWord = 0x17
	keyEscape    = 0x1b
	keyDelete    = 0x7f

	pasteStart, pasteEnd = "[200~", "[201~"
)

// editor collects an answer from raw key presses.
type editor struct {
	keys       *bufio.Reader
	echo       io.Writer
	multiLine  bool
	takesLines bool

	text    []rune
	pasting bool
}

func (e *editor) read() (string, error) {
	for {
		key, width, err := e.keys.ReadRune()
		switch {
		case err != nil, key == keyInterrupt:
			return "", errInterrupted
		case key == utf8.RuneError && width == 1:
			return "", errors.New("the terminal is not sending UTF-8; pipe the text in instead")
		case key == keyEnd:
			return e.answer(), nil
		case key == '\r' || key == '\n':
			if key == '\r' && e.nextIs('\n') {
				continue
			}
			// Not every terminal marks a paste, but no one types on within the same instant.
			if unmarkedPaste := e.takesLines && e.keys.Buffered() > 0; !e.multiLine && !e.pasting && !unmarkedPaste {
				return e.answer(), nil
			}
			e.text = append(e.text, '\n')
			fmt.Fprint(e.echo, "\r\n")
		default:
			e.edit(key)
		}
	}
}

// answer drops the line break that so often comes along with a pasted password.
func (e *editor) answer() string {
	text := string(e.text)
	if trimmed := strings.TrimRight(text, "\n"); !e.multiLine && !strings.Contains(trimmed, "\n") {
		return trimmed
	}
	return text
}

func (e *editor) edit(key rune) {
	switch {
	case key == keyEscape:
		if sequence := e.readEscape(); sequence == pasteStart || sequence == pasteEnd {
			e.pasting = sequence == pasteStart
		}
	case key == keyEraseWord:
		kept := strings.TrimRightFunc(strings.TrimRight(string(e.text), " "), func(r rune) bool { return !unicode.IsSpace(r) })
		e.erase(len(e.text) - utf8.RuneCountInString(kept))
	case key == keyBackspace || key == keyDelete:
		e.erase(1)
	case key == keyClear:
		e.erase(len(e.text))
	case e.pasting || !isTerminalControl(key):
		e.text = append(e.text, key)
		fmt.Fprint(e.echo, inert(string(key)))
	}
}

func (e *editor) erase(count int) {
	count = min(count, len(e.text))
	e.text = e.text[:len(e.text)-count]
	fmt.Fprint(e.echo, strings.Repeat("\b \b", count))
}

// nextIs looks only at what has arrived, and never waits for another key.
func (e *editor) nextIs(key byte) bool {
	next, _ := e.keys.Peek(min(e.keys.Buffered(), 1))
	return len(next) == 1 && next[0] == key
}

// readEscape consumes the rest of a paste mark, an arrow key or the like.
func (e *editor) readEscape() string {
	if !e.pasting && !e.nextIs('[') && !e.nextIs('O') {
		return ""
	}
	var sequence []byte
	for {
		c, err := e.keys.ReadByte()
		sequence = append(sequence, c)
		if isFinal := len(sequence) > 1 && c >= '@'; isFinal || err != nil {
			return string(sequence)
		}
	}
}
