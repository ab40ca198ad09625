//go:build js && wasm

package main

import (
	"syscall/js"

	"secrt/app/crypto/apikey"
	"secrt/app/crypto/notes"
)

var transfer notes.Transfer

func newAPIKey(js.Value) (any, error) {
	key := apikey.New()
	return map[string]any{"root": url64.EncodeToString(key.Root[:]), "authToken": url64.EncodeToString(key.AuthToken())}, nil
}

func apiKey(input js.Value) apikey.Key {
	return apikey.Key{Prefix: input.Get("prefix").String(), Root: key32(input.Get("root"))}
}

func apiKeyText(input js.Value) (any, error) { return apiKey(input).Text(), nil }

func prfInput(js.Value) (any, error) { return url64.EncodeToString(notes.PRFInput()), nil }

func newNotesKey(js.Value) (any, error) {
	key := notes.NewKey()
	return url64.EncodeToString(key[:]), nil
}

func commitment(input js.Value) (any, error) {
	return url64.EncodeToString(notes.Key(key32(input)).Commitment()), nil
}

func wrapperOf(holder js.Value) (notes.Wrapper, error) {
	accountID := holder.Get("accountID").String()
	switch kind := holder.Get("kind").String(); {
	case kind == "apiKey":
		return notes.ForAPIKey(accountID, apiKey(holder)), nil
	case kind == "passkey":
		return notes.ForPasskey(accountID, decode(url64, holder.Get("credentialID")), decode(url64, holder.Get("prfOutput")), decode(url64, holder.Get("salt"))), nil
	case kind == "account" && privateKey != nil:
		return notes.ForAccount(accountID, *privateKey), nil
	case kind == "transfer":
		wrapper, _, err := transfer.Meet(decode(url64, holder.Get("peerKey")))
		return wrapper, err
	}
	return notes.Wrapper{}, notes.ErrDecrypt
}

func wrap(input js.Value) (any, error) {
	wrapper, err := wrapperOf(input.Get("holder"))
	if err != nil {
		return nil, err
	}
	key := notes.Key(key32(input.Get("key")))
	wrapped := wrapper.Wrap(key)
	return map[string]any{
		"wrapped_amk": url64.EncodeToString(wrapped.Ciphertext), "nonce": url64.EncodeToString(wrapped.Nonce),
		"amk_commit": url64.EncodeToString(key.Commitment()), "version": 1,
	}, nil
}

func unwrap(input js.Value) (any, error) {
	wrapper, err := wrapperOf(input.Get("holder"))
	if err != nil {
		return nil, err
	}
	key, err := wrapper.Unwrap(notes.Wrapped{Ciphertext: decode(url64, input.Get("wrapped_amk")), Nonce: decode(url64, input.Get("nonce"))})
	return url64.EncodeToString(key[:]), err
}

func startTransfer(js.Value) (any, error) {
	transfer = notes.NewTransfer()
	return url64.EncodeToString(transfer.PublicKey()), nil
}

func compareCode(input js.Value) (any, error) {
	_, code, err := transfer.Meet(decode(url64, input))
	return code, err
}

func encryptNote(input js.Value) (any, error) {
	note, err := notes.Key(key32(input.Get("key"))).Encrypt(input.Get("id").String(), input.Get("text").String())
	return map[string]any{"ct": url64.EncodeToString(note.Ciphertext), "nonce": url64.EncodeToString(note.Nonce), "salt": url64.EncodeToString(note.Salt)}, err
}

// decryptNotes gives null for a note that does not decrypt, so that one cannot hide the rest.
func decryptNotes(input js.Value) (any, error) {
	key, list := notes.Key(key32(input.Get("key"))), input.Get("notes")
	texts := make([]any, list.Length())
	for i := range texts {
		item := list.Index(i)
		note := notes.Note{Ciphertext: decode(url64, item.Get("ct")), Nonce: decode(url64, item.Get("nonce")), Salt: decode(url64, item.Get("salt"))}
		if text, err := key.Decrypt(item.Get("id").String(), note); err == nil {
			texts[i] = text
		}
	}
	return texts, nil
}
