//go:build js && wasm

// Command accounts is the WASM module of the account pages. Binary values cross
// as text, encoded as the API has them, so that scripts only pass them along.
package main

import (
	"encoding/base64"
	"syscall/js"

	"secrt/app/crypto/account"
	"secrt/app/crypto/notes"
	"secrt/app/crypto/vault"
	"secrt/app/wasm/bridge"
)

func main() {
	bridge.Serve(map[string]bridge.Operation{
		"newAccountKeys":   newAccountKeys,
		"changePassphrase": changePassphrase,
		"writeKit":         writeKit,
		"readKit":          readKit,
		"startSignIn":      startSignIn,
		"prove":            prove,
		"finishSignIn":     finishSignIn,

		"newAPIKey":     newAPIKey,
		"apiKeyText":    apiKeyText,
		"prfInput":      prfInput,
		"newNotesKey":   newNotesKey,
		"commitment":    commitment,
		"wrap":          wrap,
		"unwrap":        unwrap,
		"startTransfer": startTransfer,
		"compareCode":   compareCode,
		"encryptNote":   encryptNote,
		"decryptNotes":  decryptNotes,

		"unlock":            unlock,
		"unlockWithPasskey": unlockWithPasskey,
		"wrapForPasskey":    wrapForPasskey,
		"ownFingerprint":    ownFingerprint,
		"checkMember":       checkMember,
		"newMachine":        newMachine,
		"machineText":       machineText,
		"carryOver":         carryOver,
		"itemRef":           itemRef,
		"sealItem":          sealItem,
		"openItems":         openItems,
		"reseal":            reseal,
		"acceptVault":       withPins(acceptVault),
		"newVault":          withPins(newVault),
		"startRotation":     withPins(startRotation),
		"grant":             withPins(grant),
	}, map[error]string{
		account.ErrShortPassphrase: "short_passphrase",
		account.ErrMistyped:        "mistyped_key",
		account.ErrNotAKit:         "not_a_kit",
		account.ErrUntrusted:       "untrusted",
		account.ErrLocked:          "locked",
		vault.ErrDamaged:           "damaged",
		vault.ErrForgedKey:         "forged_key",
		vault.ErrOlderKey:          "older_key",
		vault.ErrKeyChanged:        "key_changed",
		vault.ErrBadName:           "bad_name",
		notes.ErrDecrypt:           "other_notes_key",
		notes.ErrBadPeer:           "untrusted",
		notes.ErrTooLong:           "long_note",
	})
}

var url64, std64 = base64.RawURLEncoding, base64.StdEncoding

// decode gives nothing for what is malformed, which then fails like any other damage.
func decode(encoding *base64.Encoding, value js.Value) []byte {
	data, err := encoding.DecodeString(value.String())
	if err != nil {
		return nil
	}
	return data
}

func key32(value js.Value) (key [32]byte) {
	copy(key[:], decode(url64, value))
	return key
}
