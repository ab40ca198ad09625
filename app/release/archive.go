package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"path"
	"strings"
)

// file is a folder if its name ends in a slash.
type file struct {
	name    string
	mode    int64
	content []byte
	owner   int
}

// tar adds the folders that lead to each file.
func (r *release) tar(prefix string, files ...file) []byte {
	var buffer bytes.Buffer
	archive, seen := tar.NewWriter(&buffer), map[string]bool{".": true}
	var add func(file)
	add = func(f file) {
		if parent := path.Dir(strings.TrimSuffix(f.name, "/")); !seen[parent] {
			seen[parent] = true
			add(file{name: parent + "/", mode: 0o755})
		}
		must(0, archive.WriteHeader(&tar.Header{
			Name: prefix + f.name, Mode: f.mode, Size: int64(len(f.content)), ModTime: r.stamp, Uid: f.owner, Gid: f.owner, Format: tar.FormatUSTAR,
		}))
		must(archive.Write(f.content))
	}
	for _, f := range files {
		add(f)
	}
	must(0, archive.Close())
	return buffer.Bytes()
}

func gzipped(content []byte) []byte {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	must(writer.Write(content))
	must(0, writer.Close())
	return buffer.Bytes()
}

// must is for encoding our own values into memory, which only a bug can fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
