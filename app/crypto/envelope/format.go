package envelope

import (
	"fmt"
	"math"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/jsonobject"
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
	top := jsonobject.Read(data)
	top.Number("v", 1, 1)
	for _, name := range []string{"hint", "filename", "mime", "type"} {
		top.Check(!top.Has(name), name, "inside the ciphertext")
	}

	suite := top.Text("suite")
	top.Check(suite == suiteArgon2 || suite == suitePBKDF2, "suite", "one that this version knows")
	e.kdf = readKDF(top.Object("kdf"))
	top.Check(e.kdf.name == kdfNone || (e.kdf.name == kdfArgon2) == (suite == suiteArgon2), "the kdf", "the suite's own")

	enc := top.Object("enc")
	enc.Constant("alg", "A256GCM")
	e.nonce = enc.Bytes("nonce", blocks.NonceBytes, blocks.NonceBytes)
	e.ciphertext = enc.Bytes("ciphertext", blocks.TagBytes, math.MaxInt)

	hkdf := top.Object("hkdf")
	hkdf.Constant("hash", "SHA-256")
	hkdf.Constant("enc_info", encryptionLabel)
	hkdf.Constant("claim_info", claimLabel)
	hkdf.Number("length", blocks.KeyBytes, blocks.KeyBytes)
	e.salt = hkdf.Bytes("salt", saltBytes, saltBytes)

	return e, top.Err(ErrFormat)
}
