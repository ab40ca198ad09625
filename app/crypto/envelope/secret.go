// Package envelope seals and opens one-time secrets, as spec/envelope.md
// describes. The CLI and the browser both run this code.
package envelope

// MaxContentBytes bounds a secret's content, and so what decompression may produce.
const MaxContentBytes = 100 << 20

// Type tells the recipient how to present a secret.
type Type string

// The types of secret.
const (
	Text   Type = "text"
	File   Type = "file"
	Binary Type = "binary"
)

func (t Type) valid() bool { return t == Text || t == File || t == Binary }

// Secret is what an envelope hides. Every field is encrypted.
//
// In an opened secret every field is the sender's choice: Text need not be
// UTF-8, and Filename may be a path. Save files under [Secret.SafeFilename].
type Secret struct {
	Type     Type
	Filename string
	MIME     string
	Content  []byte
}
