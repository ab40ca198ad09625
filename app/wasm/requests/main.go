//go:build js && wasm

// Command requests stands in for the links module on the pages of requests. HPKE would make every sender wait longer.
package main

import (
	"maps"
	"syscall/js"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/crypto/request"
	"secrt/app/wasm/bridge"
	"secrt/app/wasm/sealing"
)

func main() {
	operations, codes := sealing.Operations(), bridge.LinkErrors()
	maps.Copy(operations, map[string]bridge.Operation{
		"parseRequestLink": bridge.ParseLink,
		"newRequest":       newRequest,
		"readRequest":      readRequest,
		"sealAnswer":       sealAnswer,
		"requestLink":      requestLink,
		"unwrapAnswer":     unwrapAnswer,
	})
	codes[request.ErrSwappedKey], codes[request.ErrLongPrompt] = "swapped_key", "long_prompt"
	bridge.Serve(operations, codes)
}

func newRequest(prompt js.Value) (any, error) {
	asker := request.NewAsker()
	sealed, err := asker.Seal(prompt.String())
	l, inbox := asker.Link(), link.Link{Key: envelope.Key(asker)}
	return map[string]any{
		"fragment": l.Fragment(), "envelope": string(sealed), "claimHash": l.Key.ClaimHash(), "proofHash": "",
		"inboxFragment": inbox.Fragment(), "askerHash": inbox.Key.ClaimHash(),
	}, err
}

func checkedRequest(input js.Value) (request.Request, error) {
	l, err := link.Parse(input.Get("link").String())
	if err != nil {
		return request.Request{}, err
	}
	return request.Read(l, []byte(input.Get("request").String()))
}

func readRequest(input js.Value) (any, error) {
	checked, err := checkedRequest(input)
	return checked.Prompt, err
}

func sealAnswer(input js.Value) (any, error) {
	checked, err := checkedRequest(input)
	if err != nil {
		return nil, err
	}
	answer, err := checked.Answer(sealing.SecretOf(input))
	return string(answer), err
}

func requestLink(key js.Value) (any, error) {
	return request.Asker(bridge.Bytes(key)).Link().Fragment(), nil
}

func unwrapAnswer(input js.Value) (any, error) {
	key, sealed, err := request.Asker(bridge.Bytes(input.Get("key"))).Unwrap([]byte(input.Get("answer").String()))
	return map[string]any{"key": bridge.Array(key[:]), "envelope": string(sealed)}, err
}
