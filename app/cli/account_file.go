package cli

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"secrt/app/client"
	"secrt/app/crypto/account"
	"secrt/app/crypto/notes"
	"secrt/app/wire"
)

const accountEntry = "account"

// savedAccount is what this machine remembers of an account. The passphrase
// and the account's private key are never among it.
type savedAccount struct {
	Server    string `json:"server"`
	AccountID string `json:"account_id"`
	SecretKey string `json:"secret_key"`

	Session  string     `json:"session,omitzero"`
	NotesKey wire.Bytes `json:"notes_key,omitzero"`
}

func newSavedAccount(kit account.Kit, session client.Session) savedAccount {
	saved := savedAccount{Server: kit.Server, AccountID: kit.AccountID, SecretKey: kit.SecretKey.Text(), Session: session.Token}
	if session.NotesKey != nil {
		saved.NotesKey = session.NotesKey[:]
	}
	return saved
}

func (s savedAccount) kit() (account.Kit, error) {
	key, err := account.ParseSecretKey(s.SecretKey)
	return account.Kit{Server: s.Server, AccountID: s.AccountID, SecretKey: key}, err
}

func (s savedAccount) notesKey() *notes.Key {
	if len(s.NotesKey) != len(notes.Key{}) {
		return nil
	}
	return new(notes.Key(s.NotesKey))
}

func (c configFile) accountPath() string { return filepath.Join(filepath.Dir(c.path), "account.json") }

// loadAccount returns the zero value if no account is remembered.
func loadAccount(config configFile) (saved savedAccount, err error) {
	var text string
	if config.UseKeychain {
		text, _ = keychainGet(accountEntry) // loadConfig has warned of a failure.
	}
	place := "the keychain"
	if text == "" && config.path != "" {
		place = config.accountPath()
		if text, err = readTextFile(place); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return saved, err
		}
		if readableByOthers(place) {
			return saved, usagef("other users can read %s, which holds your Secret Key; fix that with: chmod 600 %[1]s", place)
		}
	}
	if text != "" && json.Unmarshal([]byte(text), &saved) != nil {
		return saved, usagef("the account in %s is damaged; remove it, and sign in with your Emergency Kit", place)
	}
	return saved, nil
}

func (s savedAccount) save(config configFile) error {
	if !config.UseKeychain {
		return replaceFile(config.accountPath(), jsonLine(s))
	}
	if err := keychainSet(accountEntry, string(jsonLine(s))); err != nil {
		return err
	}
	return removeIfThere(config.accountPath())
}

func forgetAccount(config configFile) error {
	if config.UseKeychain {
		if err := keychainDelete(accountEntry); err != nil {
			return err
		}
	}
	return removeIfThere(config.accountPath())
}

func removeIfThere(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
