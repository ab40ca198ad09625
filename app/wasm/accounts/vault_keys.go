//go:build js && wasm

package main

import (
	"syscall/js"

	"secrt/app/crypto/account"
	"secrt/app/crypto/vault"
)

// nextKey names a vault's key while a rotation is under way.
const nextKey = "next"

// Vaults' keys stay here. The page names one by its vault's id.
var (
	unlocked  vault.Holder
	vaultKeys = map[string]vault.Key{}
	machine   vault.MachineKey
)

func keyOf(input js.Value) vault.Key { return vaultKeys[input.Get("vault").String()] }

// optional is decode for a member that may be missing.
func optional(input js.Value, name string) []byte {
	if input.Get(name).Type() != js.TypeString {
		return nil
	}
	return decode(std64, input.Get(name))
}

func unlock(input js.Value) (any, error) {
	secret, err := account.ParseSecretKey(input.Get("secretKey").String())
	if err != nil {
		return nil, err
	}
	key, err := account.NewCredentials(secret, input.Get("passphrase").String()).Unlock(params(input), optional(input, "enc_account_privkey"))
	unlocked = vault.Holder{AccountID: input.Get("accountID").String(), Key: key}
	return nil, err
}

func unlockWithPasskey(input js.Value) (any, error) {
	id := input.Get("accountID").String()
	key, err := account.UnlockWithPasskey(id, decode(url64, input.Get("prfOutput")), optional(input, "enc_account_privkey"))
	unlocked = vault.Holder{AccountID: id, Key: key}
	return nil, err
}

func wrapForPasskey(input js.Value) (any, error) {
	return std64.EncodeToString(unlocked.Key.WrapForPasskey(unlocked.AccountID, decode(url64, input))), nil
}

// withPins runs an operation on the page's pins, and returns them with its result.
func withPins(operation func(js.Value) (any, error)) func(js.Value) (any, error) {
	return func(input js.Value) (any, error) {
		unlocked.Pins = vault.Pins{}
		for entries, i := js.Global().Get("Object").Call("entries", input.Get("pins")), 0; i < entries.Length(); i++ {
			unlocked.Pins[entries.Index(i).Index(0).String()] = entries.Index(i).Index(1).String()
		}
		result, err := operation(input)
		pins := map[string]any{}
		for name, pin := range unlocked.Pins {
			pins[name] = pin
		}
		return map[string]any{"result": result, "pins": pins}, err
	}
}

func acceptVault(input js.Value) (any, error) {
	key, err := unlocked.Accept(input.Get("vault_id").String(), input.Get("owner_id").String(), optional(input, "wrapped_vk"))
	if err != nil {
		return nil, err
	}
	vaultKeys[key.VaultID] = key
	name, _ := key.OpenName(optional(input, "enc_name")) // A damaged name must not lock everyone out.
	return map[string]any{"name": name, "keyVersion": key.Version, "ownerFingerprint": vault.Fingerprint(key.OwnerKey)}, nil
}

// ownGrant is a vault's name and key as its owner stores them.
func ownGrant(key vault.Key, name string) (any, error) {
	sealed, err := key.SealName(name)
	if err != nil {
		return nil, err
	}
	wrapped, _, err := unlocked.Grant(key, unlocked.AccountID, unlocked.Key.PublicKey())
	return map[string]any{"vault_id": key.VaultID, "wrapped_vk": std64.EncodeToString(wrapped), "enc_name": std64.EncodeToString(sealed)}, err
}

func newVault(input js.Value) (any, error) {
	return ownGrant(vault.NewKey(unlocked.AccountID, unlocked.Key), input.Get("name").String())
}

func startRotation(input js.Value) (any, error) {
	vaultKeys[nextKey] = keyOf(input).Next()
	return ownGrant(vaultKeys[nextKey], input.Get("name").String())
}

func grant(input js.Value) (any, error) {
	id := input.Get("account_id").String()
	wrapped, tag, err := unlocked.Grant(keyOf(input), id, optional(input, "account_pubkey"))
	return map[string]any{"grantee_account_id": id, "wrapped_vk": std64.EncodeToString(wrapped), "member_tag": std64.EncodeToString(tag)}, err
}

func ownFingerprint(js.Value) (any, error) { return vault.Fingerprint(unlocked.Key.PublicKey()), nil }

func checkMember(input js.Value) (any, error) {
	publicKey := optional(input, "account_pubkey")
	return map[string]any{
		"fingerprint": vault.Fingerprint(publicKey),
		"vouched":     keyOf(input).Vouches(input.Get("account_id").String(), publicKey, optional(input, "member_tag")),
	}, nil
}

func newMachine(input js.Value) (any, error) {
	machine = vault.NewMachineKey()
	slot := machine.Slot(keyOf(input))
	return map[string]any{
		"auth_verifier": std64.EncodeToString(slot.Verifier), "wrapped_vk": std64.EncodeToString(slot.WrappedKey), "enc_unwrap_key": std64.EncodeToString(slot.OwnerCopy),
	}, nil
}

func machineText(input js.Value) (any, error) {
	machine.ID = input.String()
	return machine.Text(), nil
}

func carryOver(input js.Value) (any, error) {
	slot := vault.MachineSlot{WrappedKey: optional(input, "wrapped_vk"), OwnerCopy: optional(input, "enc_unwrap_key")}
	wrapped, err := unlocked.CarryOver(slot, keyOf(input), vaultKeys[nextKey])
	return std64.EncodeToString(wrapped), err
}
