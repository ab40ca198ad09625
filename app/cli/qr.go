package cli

import (
	"io"
	"strings"

	"rsc.io/qr"
)

// drawQR packs two rows into a line, black on white whatever the terminal's theme.
func drawQR(w io.Writer, text string) error {
	const quietZone, blackOnWhite, reset = 4, "\x1b[30;107m", "\x1b[0m"
	code, err := qr.Encode(text, qr.L)
	if err != nil {
		return err
	}
	blocks := map[[2]bool]string{{false, false}: " ", {true, false}: "▀", {false, true}: "▄", {true, true}: "█"}
	var picture strings.Builder
	for y := -quietZone; y < code.Size+quietZone; y += 2 {
		picture.WriteString(blackOnWhite)
		for x := -quietZone; x < code.Size+quietZone; x++ {
			picture.WriteString(blocks[[2]bool{code.Black(x, y), code.Black(x, y+1)}])
		}
		picture.WriteString(reset + "\n")
	}
	_, err = io.WriteString(w, picture.String())
	return err
}
