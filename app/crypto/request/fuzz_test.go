package request

import (
	"testing"

	"secrt/app/crypto/envelope"
	"secrt/app/internal/testkit"
)

func FuzzRequestAndAnswer(f *testing.F) {
	asker := Asker{1}
	stored, _ := asker.Seal("the question")
	asked, err := Read(asker.Link(), stored)
	if err != nil {
		f.Fatal(err)
	}
	answer, _ := asked.Answer(envelope.Secret{Type: envelope.Text, Content: []byte("the answer")})
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		if got, err := Read(asker.Link(), data); err == nil && got.Prompt != asked.Prompt {
			t.Errorf("it asks %q", got.Prompt)
		}
		if got, err := asker.Open(data); err == nil && string(got.Content) != "the answer" {
			t.Errorf("it answers %q", got.Content)
		}
	}, string(stored), string(answer))
}
