package backup

import (
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"secrt/app/internal/testkit"
)

func FuzzRead(f *testing.F) {
	want, sources := map[string]string{"secrt.db": "the database", "secrt.key": "the key", "tls/root.crt": "the root"}, map[string]string{}
	for name, content := range want {
		sources[name] = filepath.Join(f.TempDir(), "source")
		if err := os.WriteFile(sources[name], []byte(content), 0o600); err != nil {
			f.Fatal(err)
		}
	}
	var seed bytes.Buffer
	if err := pack(&seed, sources, time.Unix(1e9, 0)); err != nil {
		f.Fatal(err)
	}
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		got := map[string]string{}
		_, err := read(bytes.NewReader(data), int64(len(data)), func(name string, content io.Reader) error {
			if !filepath.IsLocal(name) {
				t.Errorf("%q leads out of the folder", name)
			}
			all, err := io.ReadAll(content)
			got[name] = string(all)
			return err
		})
		if err == nil && !maps.Equal(got, want) || err != nil && bytes.Equal(data, seed.Bytes()) {
			t.Errorf("it gives %q: %v", got, err)
		}
	}, seed.String())
}
