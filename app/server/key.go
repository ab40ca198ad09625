package server

import (
	"context"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"secrt/app/accounts"
	"secrt/app/backup"
	"secrt/app/internal/durable"
	"secrt/app/internal/random"
	"secrt/app/internal/textfile"
	"secrt/store"
)

const (
	keyBytes = 32

	// The database notes fingerprints under these names, never the secrets.
	keySetting    = "key_fingerprint"
	pepperSetting = "api_key_pepper_fingerprint"

	auditPurpose, webhookPurpose = "audit", "webhook"

	resetAdvice = "run 'secrt admin reset-key', which revokes every API key and ends every session"
)

// loadSecrets derives the accounts' secrets from the data folder's key. It refuses
// a pepper with which every stored credential would silently stop working.
func loadSecrets(ctx context.Context, db *store.Store, key []byte, config Config) (accounts.Secrets, error) {
	pepper := func(given, label string) []byte {
		if given != "" {
			return []byte(given)
		}
		return derive(key, label)
	}
	secrets := accounts.Secrets{
		APIKeyPepper:  pepper(config.APIKeyPepper, "api-key-pepper"),
		SessionPepper: pepper(config.SessionPepper, "session-pepper"),
		Decoy:         derive(key, "decoy"),
	}

	salt, err := db.Setting(ctx, store.SessionSaltSetting)
	if err == nil && salt == "" {
		salt = random.Token()
		err = db.SetSetting(ctx, store.SessionSaltSetting, salt)
	}
	if err != nil {
		return secrets, err
	}
	secrets.MachineSessions = derive(secrets.SessionPepper, "machine-session"+salt)

	known, err := db.Setting(ctx, pepperSetting)
	// Keyed, so that the database alone does not allow guessing a weak pepper.
	current := fingerprint(append(derive(key, "pepper-check"), secrets.APIKeyPepper...))
	if err != nil || known == current {
		return secrets, err
	}
	if inUse, err := db.HasAPIKeys(ctx); err != nil {
		return secrets, err
	} else if inUse && known != "" {
		return secrets, errors.New("API_KEY_PEPPER is not as it was when the API keys were made; set it as before, or " + resetAdvice)
	}
	return secrets, db.SetSetting(ctx, pepperSetting, current)
}

// loadKey returns the data folder's key, if it is the one that the database was made with.
// A database that knows none yet gets isNew, and with create a key is made if there is none.
func loadKey(ctx context.Context, db *store.Store, folder string, create bool) (key []byte, isNew bool, err error) {
	known, err := db.Setting(ctx, keySetting)
	if err != nil {
		return nil, false, err
	}
	path := filepath.Join(folder, backup.KeyFileName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if known != "" {
			return nil, false, fmt.Errorf("%s is missing, and the database was made with it; put it back, or %s", path, resetAdvice)
		} else if !create {
			return nil, true, nil
		}
		data = []byte(hex.EncodeToString(random.Bytes(keyBytes)) + "\n")
		err = durable.WriteFile(path, data) // It must last before the database comes to depend on it.
	}
	if err != nil {
		return nil, false, err
	}
	text, _ := textfile.Decode(data) // What does not decode is not hex either.
	switch key, err = hex.DecodeString(strings.TrimSpace(text)); {
	case err != nil || len(key) != keyBytes:
		return nil, false, fmt.Errorf("%s is damaged: it should hold 64 hex digits; put the right one back, or delete it and %s", path, resetAdvice)
	case known != "" && known != fingerprint(key):
		return nil, false, fmt.Errorf("%s is not the key that the database was made with; put that one back, or %s", path, resetAdvice)
	}
	return key, known == "", nil
}

func derive(key []byte, purpose string) []byte {
	derived, err := hkdf.Key(sha256.New, key, nil, "secrt:v1:server:"+purpose, keyBytes)
	if err != nil {
		panic(err) // Only a length beyond HKDF's range fails.
	}
	return derived
}

func fingerprint(secret []byte) string { return hex.EncodeToString(derive(secret, "fingerprint")) }
