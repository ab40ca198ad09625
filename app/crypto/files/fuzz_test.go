package files

import (
	"slices"
	"testing"

	"secrt/app/crypto/envelope"
	"secrt/app/internal/testkit"
)

func FuzzManifest(f *testing.F) {
	seed := Manifest([]File{{Name: "../é.txt", Size: ChunkBytes + 1, Key: Key{1}}, {Key: Key{2}}})
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		list, err := ReadManifest(envelope.Secret{Type: seed.Type, MIME: seed.MIME, Content: data})
		if err != nil {
			return
		}
		if again, err := ReadManifest(Manifest(list)); err != nil || !slices.Equal(again, list) {
			t.Errorf("%+v came back as %+v: %v", list, again, err)
		}
		for _, file := range list {
			if last := file.ChunkSize(file.Chunks() - 1); file.Size < 0 || last < 0 || last > ChunkBytes+Overhead {
				t.Errorf("%+v ends with a chunk of %d", file, last)
			}
		}
	}, string(seed.Content))
}

func FuzzChunk(f *testing.F) {
	file := File{Size: 7, Key: Key{1}}
	sealed := string(file.Key.Seal(nil, []byte("content"), 0, true))
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		if _, err := file.Open(slices.Clone(data), 0); (err == nil) != (string(data) == sealed) {
			t.Errorf("%x: %v", data, err)
		}
	}, sealed)
}
