package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/internal/testkit"
	"secrt/static"
)

type outcome[T any] struct {
	Value T
	Error string
}

// operate runs an operation of the WASM module that the server ships, through the pages' own worker.
func operate[T any](b *tab, name string, input any) outcome[T] {
	return eval[outcome[T]](b, `import(%s).then(crypto => {
		const input = %s;
		if (input.key) input.key = Uint8Array.fromBase64(input.key);
		return crypto.runOpen(%s, input);
	}).then(value => ({Value: JSON.parse(JSON.stringify(value, (_, v) => v instanceof Uint8Array ? v.toBase64() : v))}),
		problem => ({Error: problem.code ?? String(problem)}))`, "/"+static.Path("js/crypto.js"), input, name)
}

func TestBrowserModulePassesTheEnvelopeVectors(t *testing.T) {
	t.Parallel()
	b := newTab(t).visit(startServer(t).url)
	testkit.EachEnvelopeVector(t, func(t *testing.T, v testkit.EnvelopeVector) {
		input := map[string]any{"key": []byte(v.Key), "passphrase": v.Passphrase, "envelope": string(v.Envelope)}
		got := operate[struct {
			Type, Filename, MIME string `json:",case:ignore"`
			Content              []byte `json:"content"`
		}](b, "open", input)
		equal(t, got.Error, v.Error)
		equal(t, string(got.Value.Content), string(v.Plaintext))
		equal(t, [3]string{got.Value.Type, got.Value.Filename, got.Value.MIME}, [3]string{v.Metadata.Type, v.Metadata.Filename, v.Metadata.MIME})
		if v.Error == "" {
			parsed := operate[map[string]string](b, "parseLink", link.Link{ID: "id", Key: envelope.Key(v.Key)}.String())
			equal(t, parsed.Value["claim"], v.ClaimToken)
		}
		if v.Proof != "" {
			var parts struct{ KDF json.RawMessage }
			check(t, json.Unmarshal(v.Envelope, &parts))
			input["kdf"] = string(parts.KDF)
			equal(t, operate[string](b, "proof", input).Value, v.Proof)
		}
	})
}

func TestBrowserModulePassesTheLinkVectors(t *testing.T) {
	t.Parallel()
	b := newTab(t).visit(startServer(t).url)
	type vector struct{ Input, Server, ID, Key, Error string }
	testkit.EachVector(t, testkit.ProjectFile("spec/link.vectors.json"), func(t *testing.T, v vector) {
		got := operate[map[string]string](b, "parseLink", v.Input)
		_, key, _ := strings.Cut(got.Value["href"], "#")
		equal(t, vector{v.Input, got.Value["server"], got.Value["id"], key, got.Error}, v)
	})
}
