// Package testkit holds what the tests of several packages share.
package testkit

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"
)

// Lacking skips a test that cannot run on this machine. In CI it fails instead.
func Lacking(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// ProjectFile returns the path of a file, given from the project's root.
func ProjectFile(name string) string {
	root, _ := os.Getwd()
	for filepath.Dir(root) != root {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Dir(root)
	}
	return filepath.Join(root, filepath.FromSlash(name))
}

// ReferenceFile returns the path of one of the reference implementation's vector files.
func ReferenceFile(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("SECRT_REFERENCE_VECTORS")
	if folder == "" {
		Lacking(t, "SECRT_REFERENCE_VECTORS, the folder of the reference implementation's vectors")
	}
	return filepath.Join(folder, name)
}

// ReadJSON decodes a file.
func ReadJSON[T any](t testing.TB, path string) T {
	t.Helper()
	var value T
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// Property checks a property on the same inputs in every run, unless -rapid.seed picks others.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
