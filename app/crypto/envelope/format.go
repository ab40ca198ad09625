package envelope

import (
	"fmt"
	"math"

	"secrt/app/crypto/internal/blocks"
)

const (
	suiteArgon2 = "v1-argon2id-hkdf-aes256gcm-sealed-payload"
	suitePBKDF2 = "v1-pbkdf2-hkdf-aes256gcm-sealed-payload"

	saltBytes = 32
)

// envelope holds the parts of the JSON form that vary.
type envelope struct {
	kdf                     kdf
	salt, nonce, ciphertext []byte
}

func (e envelope) json() []byte {
	return fmt.Appendf(nil, `{"v":1,"suite":"%s","enc":{"alg":"A256GCM","nonce":"%s","ciphertext":"%s"},"kdf":%s,`+
		`"hkdf":{"hash":"SHA-256","salt":"%s","enc_info":"%s","claim_info":"%s","length":%d}}`,
		suiteArgon2, base64url.EncodeToString(e.nonce), base64url.EncodeToString(e.ciphertext), e.kdf.json(),
		base64url.EncodeToString(e.salt), encryptionLabel, claimLabel, blocks.KeyBytes)
}

func readEnvelope(data []byte) (envelope, error) {
	var e envelope
	top := readObject(data)
	top.number("v", 1, 1)
	for _, name := range []string{"hint", "filename", "mime", "type"} {
		top.check(!top.has(name), name, "inside the ciphertext")
	}

	suite := top.text("suite")
	top.check(suite == suiteArgon2 || suite == suitePBKDF2, "suite", "one that this version knows")
	e.kdf = readKDF(top.object("kdf"))
	top.check(e.kdf.name == kdfNone || (e.kdf.name == kdfArgon2) == (suite == suiteArgon2), "the kdf", "the suite's own")

	enc := top.object("enc")
	enc.constant("alg", "A256GCM")
	e.nonce = enc.bytes("nonce", blocks.NonceBytes, blocks.NonceBytes)
	e.ciphertext = enc.bytes("ciphertext", blocks.TagBytes, math.MaxInt)

	hkdf := top.object("hkdf")
	hkdf.constant("hash", "SHA-256")
	hkdf.constant("enc_info", encryptionLabel)
	hkdf.constant("claim_info", claimLabel)
	hkdf.number("length", blocks.KeyBytes, blocks.KeyBytes)
	e.salt = hkdf.bytes("salt", saltBytes, saltBytes)

	return e, top.err(ErrFormat)
}
