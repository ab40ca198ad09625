package envelope

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// File systems allow 255 bytes; the rest is room for a suffix like " (2)".
	maxFilenameBytes  = 240
	maxExtensionBytes = 16
)

// SafeFilename returns a name to save the secret under that is one visible,
// ordinary file on Linux, macOS and Windows. It is never empty.
func (s Secret) SafeFilename() string {
	name := strings.TrimLeft(s.Filename, `./\ `)
	name = strings.Map(safeFilenameRune, name)
	// A leading dash would make the name an option to whatever expands "*".
	name = strings.TrimRight(strings.TrimLeft(name, ".- "), ". ")
	switch {
	case name == "" && s.Type == Text && utf8.Valid(s.Content):
		return "secret.txt"
	case name == "":
		return "secret.bin"
	case isWindowsDevice(name):
		name = "_" + name
	}
	return shorten(name)
}

func safeFilenameRune(r rune) rune {
	switch {
	case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
		return -1
	case strings.ContainsRune(`/\:*?"<>|`, r):
		return '_'
	}
	return r
}

func isWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	stem = strings.ToUpper(strings.TrimRight(stem, " "))
	switch stem {
	case "CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$":
		return true
	}
	if !strings.HasPrefix(stem, "COM") && !strings.HasPrefix(stem, "LPT") {
		return false
	}
	port := []rune(stem[3:])
	return len(port) == 1 && strings.ContainsRune("0123456789¹²³", port[0])
}

// shorten cuts the middle out of a long name, so that it keeps its extension.
func shorten(name string) string {
	if len(name) <= maxFilenameBytes {
		return name
	}
	extension := ""
	if dot := strings.LastIndexByte(name, '.'); dot >= len(name)-maxExtensionBytes {
		extension = name[dot:]
	}
	stem := strings.ToValidUTF8(name[:maxFilenameBytes-len(extension)], "")
	if extension == "" {
		return strings.TrimRight(stem, ". ")
	}
	return stem + extension
}
