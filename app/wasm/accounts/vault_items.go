//go:build js && wasm

package main

import (
	"encoding/hex"
	"syscall/js"

	"secrt/app/crypto/vault"
)

func sealedOf(item js.Value) vault.Sealed {
	ref, _ := hex.DecodeString(item.Get("key_ref").String())
	return vault.Sealed{Ref: ref, Nonce: optional(item, "nonce"), Ciphertext: optional(item, "ciphertext"), Summary: optional(item, "enc_key_name")}
}

func sealWith(cipher vault.Cipher, item vault.Item) (map[string]any, error) {
	sealed, err := cipher.Seal(item)
	return map[string]any{
		"key_ref": hex.EncodeToString(sealed.Ref), "alg": "xchacha20poly1305", "nonce": std64.EncodeToString(sealed.Nonce),
		"ciphertext": std64.EncodeToString(sealed.Ciphertext), "enc_key_name": std64.EncodeToString(sealed.Summary),
	}, err
}

func itemRef(input js.Value) (any, error) {
	ref, err := keyOf(input).Cipher().Ref(input.Get("name").String())
	return hex.EncodeToString(ref), err
}

// sealItem applies changes to a stored item, or to an empty one. What they leave out stays byte for byte.
func sealItem(input js.Value) (_ any, err error) {
	cipher, changes := keyOf(input).Cipher(), input.Get("changes")
	var item vault.Item
	if base := input.Get("base"); base.Truthy() {
		if item, err = cipher.Open(sealedOf(base)); err != nil {
			return nil, err
		}
	}
	value := string(item.Value)
	for name, field := range map[string]*string{
		"name": &item.Name, "category": &item.Category, "username": &item.Username, "url": &item.URL, "notes": &item.Notes, "value": &value,
	} {
		if changes.Get(name).Type() == js.TypeString {
			*field = changes.Get(name).String()
		}
	}
	item.Value = []byte(value)
	return sealWith(cipher, item)
}

// openItems gives null for an item that does not decrypt, so that one cannot hide the rest.
func openItems(input js.Value) (any, error) {
	cipher, list, whole := keyOf(input).Cipher(), input.Get("items"), input.Get("whole").Bool()
	open, opened := cipher.OpenSummary, make([]any, list.Length())
	if whole {
		open = cipher.Open
	}
	for i := range opened {
		item, err := open(sealedOf(list.Index(i)))
		if err != nil {
			continue
		}
		fields := map[string]any{"name": item.Name, "category": item.Category, "username": item.Username, "url": item.URL}
		if opened[i] = fields; whole {
			value := js.Global().Get("Uint8Array").New(len(item.Value))
			js.CopyBytesToJS(value, item.Value)
			fields["notes"], fields["value"] = item.Notes, value
		}
	}
	return opened, nil
}

// reseal puts items under the next key.
func reseal(input js.Value) (any, error) {
	from, to, list := keyOf(input).Cipher(), vaultKeys[nextKey].Cipher(), input.Get("items")
	staged := make([]any, list.Length())
	for i := range staged {
		item, err := from.Open(sealedOf(list.Index(i)))
		if err != nil {
			return nil, err
		}
		sealed, _ := sealWith(to, item) // Open has checked its name.
		sealed["old_key_ref"], sealed["version"] = list.Index(i).Get("key_ref"), list.Index(i).Get("version")
		staged[i] = sealed
	}
	return staged, nil
}
