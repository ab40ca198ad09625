package envelope

import "errors"

// Errors from this package wrap one of these. None quotes secret material.
var (
	// ErrFormat means that the envelope is malformed, or asks for an
	// algorithm or a cost that this version refuses.
	ErrFormat = errors.New("unsupported or malformed envelope")
	// ErrFrame means that the envelope decrypted, but holds no valid frame.
	ErrFrame = errors.New("malformed payload")
	// ErrTooLarge means that the content is over MaxContentBytes.
	ErrTooLarge = errors.New("the content is larger than 100 MiB")
	// ErrPassphraseRequired means that the envelope has a passphrase and none was given.
	ErrPassphraseRequired = errors.New("this secret needs a passphrase")
	// ErrWrongPassphrase means that an envelope with a passphrase did not
	// decrypt. Damage to such an envelope looks the same.
	ErrWrongPassphrase = errors.New("wrong passphrase")
	// ErrDamaged means that an envelope with no passphrase did not decrypt.
	ErrDamaged = errors.New("the secret does not decrypt: it was altered, or sealed with another key")
)
