package account

import (
	"crypto/subtle"

	"secrt/app/internal/srp"
)

// SignIn is the client's side of one SRP handshake: send Public, Prove, then Finish.
type SignIn struct {
	credentials *Credentials
	accountID   string
	handshake   *srp.Client

	unlockKey, serverProof []byte
}

// SignIn starts a handshake.
func (c *Credentials) SignIn(accountID string) *SignIn {
	return &SignIn{credentials: c, accountID: accountID, handshake: srp.NewClient()}
}

// Public returns A.
func (s *SignIn) Public() []byte { return s.handshake.Public }

// Prove takes the server's parameters and B, and returns M1.
func (s *SignIn) Prove(params Params, serverPublic []byte) ([]byte, error) {
	if !params.Cost.bearable() || len(params.KDFSalt) < saltBytes || len(params.SRPSalt) < saltBytes {
		return nil, ErrUntrusted
	}
	unlockKey, x := s.credentials.derive(params)
	proofs, err := s.handshake.Prove(s.accountID, params.SRPSalt, x, serverPublic)
	if err != nil {
		return nil, ErrUntrusted
	}
	s.unlockKey, s.serverProof = unlockKey, proofs.Server
	return proofs.Client, nil
}

// Finish checks M2, and unwraps the account's private key.
func (s *SignIn) Finish(serverProof, wrappedPrivateKey []byte) (PrivateKey, error) {
	if s.serverProof == nil || subtle.ConstantTimeCompare(serverProof, s.serverProof) != 1 {
		return PrivateKey{}, ErrUntrusted
	}
	key, err := unwrapPrivateKey(s.unlockKey, wrappedPrivateKey, privateKeyLabel)
	if err != nil {
		return PrivateKey{}, ErrUntrusted
	}
	return key, nil
}
