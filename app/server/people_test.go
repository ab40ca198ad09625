package server

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"

	"secrt/app/accounts"
	"secrt/app/crypto/apikey"
	"secrt/app/internal/random"
	"secrt/app/internal/srp"
	"secrt/app/wire"
)

const passkeysPath = "/api/v1/auth/passkeys"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func asJSON(body any) string {
	if text, ok := body.(string); ok {
		return text
	}
	return string(must(json.Marshal(body)))
}

// caller makes requests with one credential, or none.
type caller struct {
	site      *site
	headers   []string
	accountID string
}

func (s *site) nobody() caller { return caller{site: s} }

func (s *site) bearer(accountID, token string) caller {
	return caller{s, []string{"Authorization: Bearer " + token}, accountID}
}

// do takes "METHOD /path".
func (c caller) do(line string, body any) answer {
	c.site.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	return c.site.request(method, path, asJSON(body), c.headers...)
}

func (c caller) isSignedIn() bool {
	return decode[wire.Info](c.do("GET /api/v1/info", "")).Authenticated
}

func (c caller) newLink() string {
	return decode[wire.CreateResponse](c.do("POST /api/v1/secrets", createBody(plainEnvelope, "")).expect(201)).ID
}

func (c caller) newKey() (caller, string) {
	key := apikey.New()
	key.Prefix = decode[wire.RegisterKeyResponse](c.do("POST /api/v1/apikeys/register", wire.RegisterKeyRequest{AuthToken: key.AuthToken()}).expect(201)).Prefix
	return caller{c.site, []string{"X-API-Key: " + key.Credential()}, c.accountID}, key.Prefix
}

func (s *site) admin() accounts.Admin {
	return accounts.Admin{Store: s.store, Now: func() time.Time { return s.clock }}
}

func (s *site) invite(operator bool) string {
	return must(s.admin().Invite(s.t.Context(), "", wire.InviteRequest{Operator: operator})).Token
}

// passphrase stands for a client's derivation, which these tests need not pay for.
type passphrase []byte

func (x passphrase) stored() wire.Passphrase {
	return wire.Passphrase{Verifier: srp.Verifier(x), SRPSalt: random.Bytes(16), KDFSalt: random.Bytes(16), WrappedPrivateKey: random.Bytes(60)}
}

func (x passphrase) first() wire.AddPassphraseRequest {
	return wire.AddPassphraseRequest{Passphrase: x.stored(), PublicKey: random.Bytes(32)}
}

func (s *site) initAccount(token string, x passphrase) answer {
	return s.nobody().do("POST /v1/accounts/init", wire.InitRequest{AddPassphraseRequest: x.first(), Token: token})
}

// startSRP returns the request that finishes the handshake.
func (s *site) startSRP(accountID string, x passphrase) wire.SRPFinishRequest {
	client := srp.NewClient()
	started := decode[wire.SRPStartResponse](s.nobody().do("POST /v1/auth/srp/start", wire.SRPStartRequest{AccountID: accountID, A: client.Public}).expect(200))
	return wire.SRPFinishRequest{AccountID: accountID, HandshakeID: started.HandshakeID, M1: must(client.Prove(accountID, started.SRPSalt, x, started.B)).Client}
}

func (s *site) finishSRP(request wire.SRPFinishRequest) answer {
	return s.nobody().do("POST /v1/auth/srp/finish", request)
}

func (s *site) signIn(accountID string, x passphrase) caller {
	return s.bearer(accountID, decode[wire.SRPFinishResponse](s.finishSRP(s.startSRP(accountID, x)).expect(200)).Session)
}

func (s *site) joinWithPassphrase(x passphrase) caller {
	return s.signIn(decode[wire.AccountStatus](s.initAccount(s.invite(false), x).expect(201)).AccountID, x)
}

// authenticator is a passkey in software.
type authenticator struct {
	id, publicKey []byte
	sign          func([]byte) []byte
	counter       uint32
	host, origin  string
}

func newAuthenticator(algorithm string) *authenticator {
	a := &authenticator{id: random.Bytes(16), host: "example.com", origin: "http://example.com"}
	digest := func(data []byte) []byte { sum := sha256.Sum256(data); return sum[:] }
	var cose map[int]any
	switch algorithm {
	case "ES256":
		key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
		point := must(key.PublicKey.Bytes())
		cose = map[int]any{1: 2, 3: -7, -1: 1, -2: point[1:33], -3: point[33:]}
		a.sign = func(data []byte) []byte { return must(ecdsa.SignASN1(rand.Reader, key, digest(data))) }
	case "RS256", "RS1":
		key := must(rsa.GenerateKey(rand.Reader, 2048))
		cose = map[int]any{1: 3, 3: map[string]int{"RS256": -257, "RS1": -65535}[algorithm], -1: key.N.Bytes(), -2: []byte{1, 0, 1}}
		a.sign = func(data []byte) []byte { return must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest(data))) }
	case "EdDSA":
		key := ed25519.NewKeyFromSeed(random.Bytes(32))
		cose = map[int]any{1: 1, 3: -8, -1: 6, -2: []byte(key[32:])}
		a.sign = func(data []byte) []byte { return ed25519.Sign(key, data) }
	}
	a.publicKey = must(webauthncbor.Marshal(cose))
	return a
}

func (a *authenticator) respond(kind string, started answer, flags byte, more []byte) wire.Attestation {
	challenge, host := decode[wire.Challenge](started.expect(200)), sha256.Sum256([]byte(a.host))
	return wire.Attestation{
		ChallengeID: challenge.ID, CredentialID: a.id, PRF: wire.PRF{Supported: true},
		ClientData:        []byte(asJSON(map[string]string{"type": kind, "challenge": challenge.Challenge, "origin": a.origin})),
		AuthenticatorData: slices.Concat(host[:], []byte{flags}, binary.BigEndian.AppendUint32(nil, a.counter), more),
	}
}

func (a *authenticator) attest(started answer) wire.Attestation {
	return a.respond("webauthn.create", started, 0x45, slices.Concat(make([]byte, 16), []byte{0, byte(len(a.id))}, a.id, a.publicKey))
}

func (a *authenticator) assert(s *site) wire.Assertion {
	response := a.respond("webauthn.get", s.nobody().do("POST "+passkeysPath+"/login/start", "{}"), 0x05, nil)
	clientHash := sha256.Sum256(response.ClientData)
	return wire.Assertion{Attestation: response, Signature: a.sign(slices.Concat([]byte(response.AuthenticatorData), clientHash[:]))}
}

func (s *site) startRegister(token string) answer {
	return s.nobody().do("POST "+passkeysPath+"/register/start", wire.RegisterStartRequest{Token: token})
}

func (s *site) finishRegister(response wire.Attestation) answer {
	return s.nobody().do("POST "+passkeysPath+"/register/finish", response)
}

func (s *site) finishLogin(response wire.Assertion) answer {
	return s.nobody().do("POST "+passkeysPath+"/login/finish", response)
}

func (s *site) sessionOf(finished answer) caller {
	session := decode[wire.PasskeySession](finished.expect(200))
	return s.bearer(session.AccountID, session.Session)
}

func (s *site) joinWith(a *authenticator, token string) caller {
	return s.sessionOf(s.finishRegister(a.attest(s.startRegister(token))))
}

func (s *site) join() caller { return s.joinWith(newAuthenticator("ES256"), s.invite(false)) }

func (c caller) addPasskey(a *authenticator) wire.Passkey {
	return decode[wire.AddPasskeyResponse](c.do("POST "+passkeysPath+"/add/finish", a.attest(c.do("POST "+passkeysPath+"/add/start", ""))).expect(200)).Passkey
}

// successes makes an attempt several times at once, and counts the answers below 300.
func successes(times int, attempt func(i int) answer) int {
	var group sync.WaitGroup
	var count atomic.Int64
	for i := range times {
		group.Go(func() {
			if attempt(i).status < 300 {
				count.Add(1)
			}
		})
	}
	group.Wait()
	return int(count.Load())
}

func wrapper(commitment string) wire.PutWrapperRequest {
	hash := sha256.Sum256([]byte(commitment))
	return wire.PutWrapperRequest{WrappedKey: wire.WrappedKey{Ciphertext: random.Bytes(48), Nonce: random.Bytes(12), Version: 1}, Commitment: hash[:]}
}

func note(size int) wire.PutMetaRequest {
	request := wire.PutMetaRequest{KeyVersion: 1, Meta: wire.EncryptedMeta{Version: 1}}
	request.Meta.Note.Ciphertext, request.Meta.Note.Nonce, request.Meta.Note.Salt = random.Bytes(size), random.Bytes(12), random.Bytes(32)
	return request
}

func approval(userCode string) wire.ApproveRequest {
	return wire.ApproveRequest{UserCode: userCode, Transfer: &wire.Transfer{Ciphertext: random.Bytes(48), Nonce: random.Bytes(12), PublicKey: random.Bytes(65)}}
}

func (s *site) startDevice(key apikey.Key) wire.DeviceStartResponse {
	return decode[wire.DeviceStartResponse](s.nobody().do("POST /api/v1/auth/device/start",
		wire.DeviceStartRequest{AuthToken: key.AuthToken(), PublicKey: random.Bytes(65)}).expect(200))
}

func (c caller) startPairing() wire.PairStartResponse {
	return decode[wire.PairStartResponse](c.do("POST /api/v1/auth/pair/start", wire.PairStartRequest{PublicKey: random.Bytes(65)}).expect(200))
}

func (s *site) enroll() wire.Application {
	return decode[wire.Application](s.nobody().do("POST /v1/enroll", wire.EnrollRequest{Contact: "someone@example.org"}).expect(201))
}

func equal[T comparable](s *site, got, want T) {
	s.t.Helper()
	if got != want {
		s.t.Errorf("got %v, want %v", got, want)
	}
}
