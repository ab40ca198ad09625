package accounts

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
	"github.com/go-webauthn/webauthn/protocol/webauthncose"

	"secrt/app/wire"
	"secrt/store"
)

// Why a ceremony failed, besides go-webauthn's own errors. A client is never told.
var (
	errAlgorithm  = errors.New("unsupported key algorithm")
	errCredential = errors.New("the credential id is not the attested one")
	errSignature  = errors.New("wrong signature")
	errCounter    = errors.New("the counter did not advance, so the authenticator may be a clone")
)

// relyingParty is the site that a passkey belongs to.
type relyingParty struct{ id, origin string }

// relyingParty is --url's or, without one, the page's own. A passkey signs
// only for the host it was made on, so a false Origin gains nothing elsewhere.
func (a *Accounts) relyingParty(r *http.Request) relyingParty {
	origin := a.site.Origin(r)
	if a.site.URL == nil && fromBrowser(r) {
		origin = r.Header.Get("Origin")
	}
	parsed, err := url.Parse(origin)
	if err != nil {
		return relyingParty{}
	}
	return relyingParty{parsed.Hostname(), origin}
}

// The wire carries bare authenticator data and no attestation object, so these
// use go-webauthn's steps rather than its whole ceremonies.
func (rp relyingParty) verify(kind protocol.CeremonyType, challenge string, response wire.Attestation) (data protocol.AuthenticatorData, err error) {
	var client protocol.CollectedClientData
	if err := errors.Join(json.Unmarshal(response.ClientData, &client), data.Unmarshal(response.AuthenticatorData)); err != nil {
		return data, err
	}
	if err := client.Verify(challenge, kind, []string{rp.origin}, nil, nil, protocol.TopOriginExplicitVerificationMode, false); err != nil {
		return data, err
	}
	idHash := sha256.Sum256([]byte(rp.id))
	return data, data.Verify(idHash[:], nil, false, true)
}

func (rp relyingParty) verifyAttestation(challenge string, response wire.Attestation) (store.Passkey, error) {
	data, err := rp.verify(protocol.CreateCeremony, challenge, response)
	if err != nil {
		return store.Passkey{}, err
	}
	attested := data.AttData
	if len(attested.CredentialID) == 0 || !bytes.Equal(attested.CredentialID, response.CredentialID) {
		return store.Passkey{}, errCredential
	}
	var key webauthncose.PublicKeyData
	supported := []webauthncose.COSEAlgorithmIdentifier{webauthncose.AlgES256, webauthncose.AlgRS256, webauthncose.AlgEdDSA}
	if _, err := webauthncose.ParsePublicKey(attested.CredentialPublicKey); err != nil ||
		webauthncbor.Unmarshal(attested.CredentialPublicKey, &key) != nil || !slices.Contains(supported, webauthncose.COSEAlgorithmIdentifier(key.Algorithm)) {
		return store.Passkey{}, errAlgorithm
	}
	return store.Passkey{CredentialID: attested.CredentialID, PublicKey: attested.CredentialPublicKey, SignCount: data.Counter}, nil
}

// verifyAssertion returns the counter to store.
func (rp relyingParty) verifyAssertion(challenge string, response wire.Assertion, passkey store.Passkey) (uint32, error) {
	data, err := rp.verify(protocol.AssertCeremony, challenge, response.Attestation)
	if err != nil {
		return 0, err
	}
	key, err := webauthncose.ParsePublicKey(passkey.PublicKey)
	if err != nil {
		return 0, err
	}
	clientHash := sha256.Sum256(response.ClientData)
	valid, err := webauthncose.VerifySignature(key, slices.Concat([]byte(response.AuthenticatorData), clientHash[:]), response.Signature)
	switch {
	case err != nil || !valid:
		return 0, errSignature
	case data.Counter == 0: // Synced passkeys do not count.
		return passkey.SignCount, nil
	case data.Counter <= passkey.SignCount:
		return 0, errCounter
	}
	return data.Counter, nil
}
