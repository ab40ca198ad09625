package account

import (
	"errors"
	"strings"
)

// ErrNotAKit means that a text lacks a line that every Emergency Kit has.
var ErrNotAKit = errors.New(`that is not an Emergency Kit: it needs the lines "Account ID:" and "Secret Key:"`)

// Kit is the Emergency Kit: all that signing in takes, but for the passphrase.
type Kit struct {
	Server    string
	AccountID string
	SecretKey SecretKey
}

// Text returns the kit as a page to print or save.
func (k Kit) Text() string {
	return `secrt Emergency Kit

Server:     ` + k.Server + `
Account ID: ` + k.AccountID + `
Secret Key: ` + k.SecretKey.Text() + `

To sign in on a new device you need this kit and your passphrase.
Nobody can replace either, not even the server's operator.
Print it or save it somewhere safe, away from the passphrase.
`
}

// ParseKit reads what [Kit.Text] wrote, also after an editor or a mail program has been at it.
func ParseKit(text string) (Kit, error) {
	values := map[string]string{}
	label := ""
	for line := range strings.Lines(strings.ReplaceAll(text, "\r", "\n")) {
		line = strings.TrimLeft(line, "> \t\ufeff")
		if name, value, found := strings.Cut(line, ":"); found && !strings.HasPrefix(value, "//") {
			label, line = strings.ToLower(strings.Join(strings.Fields(name), " ")), value
		}
		// A value may be wrapped, and then only the checksum tells where a Secret Key ends.
		if _, err := ParseSecretKey(values[label]); values[label] == "" || label == "secret key" && err != nil {
			values[label] += strings.TrimSpace(line)
		}
	}
	if values["account id"] == "" || values["secret key"] == "" {
		return Kit{}, ErrNotAKit
	}
	key, err := ParseSecretKey(values["secret key"])
	// Mail programs put an address in brackets, or repeat it in them.
	server, _, _ := strings.Cut(strings.Join(strings.Fields(strings.NewReplacer("<", " ", ">", " ").Replace(values["server"])), " "), " ")
	return Kit{Server: server, AccountID: strings.ToLower(values["account id"]), SecretKey: key}, err
}
