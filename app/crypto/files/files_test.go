package files_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/files"
	"secrt/app/internal/testkit"
	"secrt/app/wire"
)

func TestVectors(t *testing.T) {
	type vector struct {
		Key, Chunk, Manifest testkit.Bytes
		Size                 int64
		Hashes               []testkit.Hex `json:"chunk_sha256"`
		Files                []files.File
		Error                string
	}
	failures := map[string]error{"damaged": files.ErrDamaged, "frame": envelope.ErrFrame}
	testkit.EachVector(t, testkit.ProjectFile("spec/files.vectors.json"), func(t *testing.T, v vector) {
		f := files.File{Size: v.Size}
		copy(f.Key[:], v.Key)
		var err error
		switch {
		case v.Manifest != nil:
			for i := range v.Files {
				v.Files[i].Key = f.Key
			}
			secret, read := files.Manifest(v.Files), []files.File(nil)
			if v.Error == "" {
				testkit.Same(t, "manifest", secret.Content, v.Manifest)
			}
			secret.Content = v.Manifest
			if read, err = files.ReadManifest(secret); !slices.Equal(read, v.Files) {
				t.Errorf("read %v", read)
			}
		case v.Chunk != nil:
			_, err = f.Open(v.Chunk, 0)
		case f.Chunks() != int64(len(v.Hashes)):
			t.Errorf("%d chunks", f.Chunks())
		}
		if !errors.Is(err, failures[v.Error]) {
			t.Errorf("%v, want %q", err, v.Error)
		}
		for i, want := range v.Hashes {
			content := make([]byte, f.ChunkSize(int64(i)))
			for at := range content {
				content[at] = byte((i*files.ChunkBytes + at) % 251)
			}
			sealed := f.Key.Seal(nil, content, int64(i), i == len(v.Hashes)-1)
			hash := sha256.Sum256(sealed)
			testkit.Same(t, "chunk", hash[:], want)
			if opened, err := f.Open(sealed, int64(i)); err != nil || !bytes.Equal(opened, content) {
				t.Error(err)
			}
		}
	})
}

func TestAManifestSurvivesAnyNames(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) files.File {
			return files.File{Name: rapid.StringN(0, 300, 1024).Draw(t, "name"), Size: rapid.Int64Range(0, 1<<50).Draw(t, "size"), Key: files.NewKey()}
		}), 1, 5).Draw(t, "files")
		if got, err := files.ReadManifest(files.Manifest(want)); !slices.Equal(got, want) {
			t.Fatal(got, err)
		}
	})
}

func TestTheServerCountsChunksAsClientsCutThem(t *testing.T) {
	if got := len(files.NewKey().Seal(nil, make([]byte, files.ChunkBytes), 0, true)); got != wire.ChunkBytes+wire.ChunkOverhead || got >= 1_000_000 {
		t.Errorf("a whole chunk has %d bytes", got)
	}
}
