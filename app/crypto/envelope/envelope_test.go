package envelope

import (
	"bytes"
	"errors"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
	"secrt/app/internal/testkit"
)

func TestRoundTrip(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		secret := Secret{
			Type:     rapid.SampledFrom([]Type{Text, File, Binary}).Draw(t, "type"),
			Filename: rapid.String().Draw(t, "filename"),
			MIME:     rapid.String().Draw(t, "mime"),
			Content:  bytes.Repeat(rapid.SliceOf(rapid.Byte()).Draw(t, "content"), rapid.IntRange(1, 2000).Draw(t, "copies")),
		}
		sealed := blocks.Must(Seal(secret, ""))
		if got, err := NewOpener(sealed.Key, "").Open(sealed.Envelope); err != nil || !sameSecret(got, secret) {
			t.Fatalf("opened %+v, %v", got, err)
		}
	})
}

func TestEverySealDrawsNewRandomness(t *testing.T) {
	secret := Secret{Type: Text, Content: []byte("x")}
	first, second := blocks.Must(Seal(secret, "p")), blocks.Must(Seal(secret, "p"))
	a, b := blocks.Must(readEnvelope(first.Envelope)), blocks.Must(readEnvelope(second.Envelope))
	if first.Key == second.Key || a.kdf.salt == b.kdf.salt || bytes.Equal(a.salt, b.salt) || bytes.Equal(a.nonce, b.nonce) {
		t.Errorf("randomness repeats:\n%s\n%s", first.Envelope, second.Envelope)
	}
}

func TestSealRefusesWhatOpenWould(t *testing.T) {
	if _, err := Seal(Secret{Content: []byte("x")}, ""); !errors.Is(err, ErrFrame) {
		t.Errorf("no type: %v", err)
	}
	if _, err := Seal(Secret{Type: Binary, Content: make([]byte, MaxContentBytes+1)}, ""); !errors.Is(err, ErrTooLarge) {
		t.Errorf("over the cap: %v", err)
	}
}

func TestProofBoundsTheCostThatAServerAsksFor(t *testing.T) {
	costly := defaultKDF(make([]byte, kdfSaltBytes))
	costly.memoryKiB = 1 << 30
	for _, kdfJSON := range []string{costly.json(), `{"name":"none"}`, `null`} {
		if _, err := NewOpener(Key{}, "p").Proof([]byte(kdfJSON)); !errors.Is(err, ErrFormat) {
			t.Errorf("%s: %v", kdfJSON, err)
		}
	}
}

func TestCompressionPolicy(t *testing.T) {
	zeros := func(prefix string, n int) []byte { return append([]byte(prefix), make([]byte, n)...) }
	for name, c := range map[string]struct {
		content []byte
		codec   byte
	}{
		"one under the threshold": {zeros("", 2047), codecNone},
		"at the threshold":        {zeros("", 2048), codecZstd},
		"saves about 5%":          {zeros(string(append([]byte{1}, random.Bytes(9500)...)), 500), codecNone},
		"saves about 15%":         {zeros(string(append([]byte{1}, random.Bytes(8500)...)), 1500), codecZstd},
		"gzip":                    {zeros("\x1f\x8b", 4096), codecNone},
		"WebP":                    {zeros("RIFF1234WEBP", 4096), codecNone},
		"WAV":                     {zeros("RIFF1234WAVE", 4096), codecZstd},
		"MP4":                     {zeros("1234ftyp", 4096), codecNone},
		"MP3":                     {zeros("\xff\xfb", 4096), codecNone},
	} {
		if codec, _ := compress(c.content); codec != c.codec {
			t.Errorf("%s: codec %d, want %d", name, codec, c.codec)
		}
	}
}

func TestABombIsNotUnpacked(t *testing.T) {
	_, bomb := compress(make([]byte, 64<<20))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := decompress(codecZstd, bomb, 2048)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrFrame) || used > 4<<20 {
		t.Errorf("allocated %d bytes, error %v", used, err)
	}
}

func TestSafeFilename(t *testing.T) {
	for name, want := range map[string]string{
		"report.pdf": "report.pdf", "日本語.txt": "日本語.txt", "<b>x</b>.html": "_b_x__b_.html",
		"../x": "x", `..\..\x`: "x", "/etc/passwd": "etc_passwd", `C:\x`: "C__x", ".bashrc": "bashrc", "-rf": "rf",
		"CON": "_CON", "nul.tar.gz": "_nul.tar.gz", "com1 .txt": "_com1 .txt", "COMET": "COMET",
		"": "secret.bin", "..": "secret.bin", "x. ": "x", "\x01.profile": "profile",
		"a\x1b[2J\n": "a[2J", "photo\u202egpj.exe": "photogpj.exe",
		strings.Repeat("語", 200) + ".txt": strings.Repeat("語", 78) + ".txt",
	} {
		if got := (Secret{Type: File, Filename: name}).SafeFilename(); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
	testkit.Property(t, func(t *rapid.T) {
		name := strings.Repeat(rapid.StringMatching(`[./\\ a\x00é]*`).Draw(t, "name"), rapid.IntRange(1, 99).Draw(t, "copies"))
		got := Secret{Type: File, Filename: name}.SafeFilename()
		if !filepath.IsLocal(got) || got[0] == '.' || strings.ContainsAny(got, "/\\\x00") || len(got) > maxFilenameBytes || !utf8.ValidString(got) {
			t.Fatalf("became %q", got)
		}
	})
}
