package links

import (
	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"secrt/app/web"
)

// A real one is about 130 bytes. The bound keeps a peek's answer small.
const maxKDFBytes = 1024

// outside is all that the server reads of an envelope.
type outside struct {
	KDF      jsontext.Value `json:"kdf"`
	Hint     jsontext.Value `json:"hint"`
	Filename jsontext.Value `json:"filename"`
	MIME     jsontext.Value `json:"mime"`
	Type     jsontext.Value `json:"type"`
}

// inspect refuses an envelope that is not an object or describes its content in the clear.
func inspect(envelope []byte) (outside, error) {
	var o outside
	switch {
	case jsontext.Value(envelope).Kind() != '{' || json.Unmarshal(envelope, &o) != nil:
		return o, web.BadRequest("envelope must be a JSON object")
	case o.Hint != nil || o.Filename != nil || o.MIME != nil || o.Type != nil:
		return o, web.BadRequest("envelope must not hold hint, filename, mime or type; they belong inside the ciphertext")
	case len(o.KDF) > maxKDFBytes:
		return o, web.BadRequest("the envelope's kdf must be at most %d bytes", maxKDFBytes)
	}
	return o, nil
}

// passphraseKDF returns the envelope's kdf member, or nil if it has no passphrase.
func (o outside) passphraseKDF() []byte {
	if string(o.KDF) == `{"name":"none"}` {
		return nil
	}
	var kdf struct {
		Name string `json:"name"`
	}
	if json.Unmarshal(o.KDF, &kdf) != nil || kdf.Name == "" || kdf.Name == "none" {
		return nil
	}
	return o.KDF
}
