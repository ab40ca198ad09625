package cli

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"secrt/app/crypto/link"
	"secrt/app/wire"
)

// keptPaths lists where a claimed secret may wait, best first. The name takes
// the link's key to guess, so no one else can occupy it in a shared folder.
func keptPaths(l link.Link) []string {
	hash := sha256.Sum256(append([]byte("secrt:v1:kept:"), l.Key[:]...))
	name := fmt.Sprintf("secrt-claimed-%x.json", hash[:8])
	paths := []string{name, filepath.Join(os.TempDir(), name)}
	if folder := userFolder("XDG_STATE_HOME", ".local/state"); folder != "" {
		return append([]string{filepath.Join(folder, name)}, paths...)
	}
	return paths
}

// keep saves a secret that the server has given up but that could not be handed
// over, and adds the way out to cause. It saves ciphertext only, never the key.
func keep(l link.Link, claimed wire.ClaimResponse, cause error) error {
	if path := trySaving(l, claimed); path != "" {
		return stillKept(cause, path, claimed)
	}
	return fmt.Errorf("%w\nThe link is used up, and no folder can hold the secret. It is on the next line, still encrypted. "+
		"Save that line as %s in any folder, and run 'secrt get' with the same link there\n%s", cause, filepath.Base(keptPaths(l)[0]), jsonLine(claimed))
}

// trySaving returns where it could, or "".
func trySaving(l link.Link, claimed wire.ClaimResponse) string {
	for _, path := range keptPaths(l) {
		if os.MkdirAll(filepath.Dir(path), privateFolder) == nil && writeNewFile(path, jsonLine(claimed)) == nil {
			return path
		}
	}
	return ""
}

func stillKept(cause error, path string, claimed wire.ClaimResponse) error {
	if claimed.Lease != "" {
		return fmt.Errorf("%w\nRun 'secrt get' with the same link on this machine within an hour to go on; that uses no other view", cause)
	}
	return fmt.Errorf("%w\nThe secret is not lost: it is kept, still encrypted, in %s\nRun 'secrt get' with the same link on this machine to try again", cause, path)
}

// findKept returns what keep saved for a link, and where. The path is empty if there is nothing.
func findKept(l link.Link) (claimed wire.ClaimResponse, path string) {
	for _, path := range keptPaths(l) {
		if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &claimed) == nil {
			return claimed, path
		}
	}
	return claimed, ""
}
