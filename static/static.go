// Package static embeds the browser's files and serves them under content-hashed
// paths, so that they can be cached for good.
package static

//go:generate go run ./generate

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed css js img wasm
var files embed.FS

var contentTypes = map[string]string{
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".png":  "image/png",
	".svg":  "image/svg+xml",
	".wasm": "application/wasm",
}

type asset struct {
	version string
	gzipped func() []byte
}

// catalog versions the scripts as a whole, because they import one another by
// relative path, and every other file by itself.
var catalog = sync.OnceValue(func() map[string]asset {
	assets, scripts := map[string]asset{}, versionOf(must(fs.Glob(files, "js/*"))...)
	for _, name := range must(fs.Glob(files, "*/*")) {
		file := asset{version: scripts, gzipped: sync.OnceValue(func() []byte { return readGzipped(name) })}
		if path.Dir(name) != "js" {
			file.version = versionOf(name)
		}
		assets[strings.TrimSuffix(name, ".gz")] = file
	}
	return assets
})

func versionOf(names ...string) string {
	hash := sha256.New()
	for _, name := range names {
		hash.Write([]byte(name))
		must(io.Copy(hash, must(files.Open(name))))
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

func readGzipped(name string) []byte {
	data := must(files.ReadFile(name))
	if strings.HasSuffix(name, ".gz") {
		return data
	}
	var packed bytes.Buffer
	writer := must(gzip.NewWriterLevel(&packed, gzip.BestCompression))
	must(writer.Write(data))
	must(0, writer.Close())
	return packed.Bytes()
}

// must is for reading embedded files and writing to memory, which cannot fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Path returns where a file such as "css/site.css" is served, from the site's top.
func Path(name string) string { return "static/" + catalog()[name].version + "/" + name }

// Names lists every file, in order.
func Names() []string { return slices.Sorted(maps.Keys(catalog())) }

// Serve answers with a file, or returns false if this release has none of that name and version.
func Serve(w http.ResponseWriter, r *http.Request, version, name string) bool {
	file, ok := catalog()[name]
	if !ok || file.version != version {
		return false
	}
	header := w.Header()
	header.Set("Content-Type", contentTypes[path.Ext(name)])
	header.Set("Cache-Control", "public, max-age=31536000, immutable")
	header.Set("Vary", "Accept-Encoding")
	var body io.Reader = bytes.NewReader(file.gzipped())
	if acceptsGzip(r) {
		header.Set("Content-Encoding", "gzip")
		header.Set("Content-Length", strconv.Itoa(len(file.gzipped())))
	} else {
		body = must(gzip.NewReader(body))
	}
	_, _ = io.Copy(w, body) // There is no one left to tell.
	return true
}

func acceptsGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if coding, weight, weighted := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q="); coding == "gzip" {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
