package load

import (
	"bytes"
	"encoding/base64"
	"errors"
	"net/http"
	"slices"

	"github.com/go-json-experiment/json"

	"secrt/app/crypto/envelope"
	"secrt/app/internal/random"
	"secrt/app/wire"
)

const secretBytes = 1 << 10

// API encrypts one secret, and returns what creates and claims it over and over.
type API func() (pair func(*connection) error, err error)

var errOtherSecret = errors.New("the claim did not return the secret")

// Secrt is our API, and that of the reference server.
func Secrt() (func(*connection) error, error) {
	sealed, err := envelope.Seal(envelope.Secret{Type: envelope.File, Filename: "x", Content: random.Bytes(secretBytes)}, "")
	if err != nil {
		return nil, err
	}
	create, createErr := json.Marshal(wire.CreateRequest{Envelope: sealed.Envelope, ClaimHash: sealed.ClaimHash})
	claim, claimErr := json.Marshal(wire.ClaimRequest{Claim: sealed.Key.ClaimToken()})
	ciphertext := []byte(member(sealed.Envelope, "ciphertext"))
	return func(c *connection) error {
		answer, err := c.call(http.MethodPost, "/api/v1/public/secrets", create)
		if err == nil {
			answer, err = c.call(http.MethodPost, "/api/v1/secrets/"+member(answer, "id")+"/claim", claim)
		}
		return expect(answer, ciphertext, err)
	}, errors.Join(createErr, claimErr)
}

// Yopass checks only the armour of a message, so this has random bytes in it.
func Yopass() (func(*connection) error, error) {
	lines := slices.Collect(slices.Chunk(base64.StdEncoding.AppendEncode(nil, random.Bytes(secretBytes)), 64))
	armoured := bytes.Join(lines, []byte(`\n`))
	create := slices.Concat([]byte(`{"expiration":3600,"one_time":true,"message":"-----BEGIN PGP MESSAGE-----\n\n`), armoured, []byte(`\n-----END PGP MESSAGE-----"}`))
	return func(c *connection) error {
		answer, err := c.call(http.MethodPost, "/create/secret", create)
		if err == nil {
			answer, err = c.call(http.MethodGet, "/secret/"+member(answer, "message"), nil)
		}
		return expect(answer, armoured, err)
	}, nil
}

func expect(answer, ciphertext []byte, err error) error {
	if err == nil && (len(ciphertext) < secretBytes || !bytes.Contains(answer, ciphertext)) {
		return errOtherSecret
	}
	return err
}

// member finds a string without escapes in compact JSON, far faster than a decoder.
func member(object []byte, name string) string {
	_, rest, _ := bytes.Cut(object, []byte(`"`+name+`":"`))
	value, _, _ := bytes.Cut(rest, []byte(`"`))
	return string(value)
}
