//go:build js && wasm

package main

import (
	"encoding/hex"
	"syscall/js"

	"secrt/app/crypto/account"
)

// The account's keys stay here, in the worker, and end with the page.
var (
	secretKey   account.SecretKey
	passphrase  string
	credentials *account.Credentials
	signIn      *account.SignIn
	privateKey  *account.PrivateKey
)

// use keeps the credentials if they are the same, and with them their derivation.
func use(key account.SecretKey, typed string) *account.Credentials {
	if credentials == nil || key != secretKey || typed != passphrase {
		secretKey, passphrase, credentials = key, typed, account.NewCredentials(key, typed)
	}
	return credentials
}

func protect(key account.SecretKey, typed string) (map[string]any, error) {
	slot, err := use(key, typed).Protect(*privateKey)
	return map[string]any{
		"srp_verifier": std64.EncodeToString(slot.Verifier), "srp_salt": std64.EncodeToString(slot.SRPSalt),
		"kdf_salt": std64.EncodeToString(slot.KDFSalt), "enc_account_privkey": std64.EncodeToString(slot.WrappedPrivateKey),
		"kdf": map[string]any{"m_cost": slot.Cost.MemoryKiB, "t_cost": slot.Cost.Passes, "p_cost": slot.Cost.Lanes},
	}, err
}

func newAccountKeys(input js.Value) (any, error) {
	privateKey = new(account.NewPrivateKey())
	fields, err := protect(account.NewSecretKey(), input.String())
	fields["account_pubkey"] = std64.EncodeToString(privateKey.PublicKey())
	return map[string]any{"secretKey": secretKey.Text(), "fields": fields}, err
}

func changePassphrase(input js.Value) (any, error) {
	if privateKey == nil {
		return nil, account.ErrUntrusted
	}
	return protect(secretKey, input.String())
}

func writeKit(input js.Value) (any, error) {
	key, err := account.ParseSecretKey(input.Get("secretKey").String())
	return account.Kit{Server: input.Get("server").String(), AccountID: input.Get("accountID").String(), SecretKey: key}.Text(), err
}

func readKit(input js.Value) (any, error) {
	kit, err := account.ParseKit(input.String())
	return map[string]any{"accountID": kit.AccountID, "secretKey": kit.SecretKey.Text()}, err
}

func startSignIn(input js.Value) (any, error) {
	key, err := account.ParseSecretKey(input.Get("secretKey").String())
	if err != nil {
		return nil, err
	}
	signIn = use(key, input.Get("passphrase").String()).SignIn(input.Get("accountID").String())
	return hex.EncodeToString(signIn.Public()), nil
}

func params(input js.Value) account.Params {
	number := func(name string, most float64) float64 { return min(max(input.Get("kdf").Get(name).Float(), 0), most) }
	return account.Params{
		KDFSalt: optional(input, "kdf_salt"), SRPSalt: optional(input, "srp_salt"),
		Cost: account.Cost{MemoryKiB: uint32(number("m_cost", 1<<31)), Passes: uint32(number("t_cost", 255)), Lanes: uint8(number("p_cost", 255))},
	}
}

func prove(input js.Value) (any, error) {
	serverPublic, _ := hex.DecodeString(input.Get("B").String())
	proof, err := signIn.Prove(params(input), serverPublic)
	return hex.EncodeToString(proof), err
}

func finishSignIn(input js.Value) (any, error) {
	proof, _ := hex.DecodeString(input.Get("M2").String())
	key, err := signIn.Finish(proof, decode(std64, input.Get("enc_account_privkey")))
	if err == nil {
		privateKey = &key
	}
	return nil, err
}
