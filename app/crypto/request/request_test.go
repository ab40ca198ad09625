package request_test

import (
	"encoding/json"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/request"
	"secrt/app/internal/testkit"
)

func TestVectors(t *testing.T) {
	type vector struct {
		AskerKey                testkit.Bytes `json:"asker_key"`
		AskerToken              string        `json:"asker_token"`
		ClaimToken              string        `json:"claim_token"`
		Fragment, Prompt, Error string
		Request, Answer         json.RawMessage
		Plaintext               testkit.Bytes
	}
	failures := map[string]error{"swapped_key": request.ErrSwappedKey, "damaged": envelope.ErrDamaged, "format": envelope.ErrFormat}
	testkit.EachVector(t, testkit.ProjectFile("spec/requests.vectors.json"), func(t *testing.T, v vector) {
		asker := request.Asker(v.AskerKey)
		l := asker.Link()
		if l.Fragment() != v.Fragment || l.Key.ClaimToken() != v.ClaimToken || envelope.Key(asker).ClaimToken() != v.AskerToken {
			t.Errorf("derived %s", l)
		}
		if v.Request != nil {
			read, err := request.Read(l, v.Request)
			if !errors.Is(err, failures[v.Error]) || read.Prompt != v.Prompt {
				t.Errorf("read %q, %v", read.Prompt, err)
			}
			if _, answerErr := read.Answer(envelope.Secret{Type: envelope.Text}); (answerErr == nil) != (err == nil) {
				t.Errorf("answering gave %v", answerErr)
			}
		}
		if v.Answer != nil {
			if secret, err := asker.Open(v.Answer); !errors.Is(err, failures[v.Error]) || string(secret.Content) != string(v.Plaintext) {
				t.Errorf("opened %q, %v", secret.Content, err)
			}
		}
	})
}

func TestOnlyTheAskerOpensAnAnswer(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		asker, prompt := request.NewAsker(), rapid.StringN(0, 100, request.MaxPromptBytes).Draw(t, "prompt")
		sent := envelope.Secret{Type: envelope.File, Filename: "a", Content: rapid.SliceOf(rapid.Byte()).Draw(t, "content")}
		stored, _ := asker.Seal(prompt)
		read, readErr := request.Read(asker.Link(), stored)
		answer, answerErr := read.Answer(sent)
		got, err := asker.Open(answer)
		if err := errors.Join(readErr, answerErr, err); err != nil || read.Prompt != prompt || string(got.Content) != string(sent.Content) {
			t.Fatal(got, err)
		}
		if _, err := request.Asker(asker.Link().Key).Open(answer); !errors.Is(err, envelope.ErrDamaged) {
			t.Fatal(err)
		}
	})
}
