// Command generate rebuilds the WASM modules, and copies Go's loader for them,
// byte for byte the same on any machine. It runs in the static folder.
package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	goMod, err := os.ReadFile("../go.mod")
	if err != nil {
		return err
	}
	toolchain := regexp.MustCompile(`(?m)^toolchain (\S+)`).FindSubmatch(goMod)
	if toolchain == nil {
		return errors.New("go.mod names no toolchain")
	}
	goCommand := func(args ...string) ([]byte, error) {
		command := exec.CommandContext(context.Background(), "go", args...)                                                                                   //nolint:gosec // The arguments are the constants below.
		command.Env = append(os.Environ(), "GOTOOLCHAIN="+string(toolchain[1]), "GOOS=js", "GOARCH=wasm", "GOWASM=", "GOFLAGS=", "GOEXPERIMENT=nogreenteagc") // The older collector is smaller.
		command.Stderr = os.Stderr
		return command.Output()
	}

	for _, module := range []string{"open", "links", "requests", "accounts"} {
		built := "wasm/" + module + ".wasm"
		_, err := goCommand("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=",
			// Inlining adds 30 KB to the download, so only the cryptography keeps it.
			"-gcflags=all=-l", "-gcflags=golang.org/x/crypto/...=", "-gcflags=crypto/internal/fips140/sha256=", "-gcflags=crypto/internal/fips140/aes/...=", "-gcflags=crypto/internal/fips140deps/...=", "-gcflags=filippo.io/...=",
			"-gcflags=math/bits=", "-gcflags=encoding/binary=", "-gcflags=internal/byteorder=",
			"-o", built, "../app/wasm/"+module)
		if err := errors.Join(err, compress(built), os.Remove(built)); err != nil {
			return err
		}
	}
	goRoot, err := goCommand("env", "GOROOT")
	if err != nil {
		return err
	}
	loader, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(goRoot)), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	return write("js/wasm_exec.js", append([]byte("// @ts-nocheck\n"), loader...))
}

func compress(name string) error {
	data, err := os.ReadFile(name)
	if err == nil {
		data, err = joinSegments(data)
	}
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	writer, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return err
	}
	_, err = writer.Write(data)
	if err := errors.Join(err, writer.Close()); err != nil {
		return err
	}
	return write(name+".gz", packed.Bytes())
}

func write(name string, data []byte) error {
	return os.WriteFile(name, data, 0o644) //nolint:gosec // These are source files.
}
