package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/internal/testkit"
)

func TestAuthenticode(t *testing.T) {
	for _, tool := range []string{"openssl", "osslsigncode"} {
		if _, err := exec.LookPath(tool); err != nil {
			testkit.Lacking(t, tool)
		}
	}
	t.Chdir(t.TempDir())
	t.Setenv("GOOS", "windows")
	run := func(line string) error {
		words := strings.Fields(line)
		_, err := output(exec.Command(words[0], words[1:]...))
		return err
	}
	must(0, os.WriteFile("main.go", []byte("package main\nfunc main() {}"), 0o600))
	must(0, os.WriteFile("password", []byte("hunter2"), 0o600))
	must(0, run("go build -o small.exe main.go"))
	must(0, run("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=throwaway -addext extendedKeyUsage=codeSigning -keyout key.pem -out cert.pem"))
	must(0, run("openssl pkcs12 -export -inkey key.pem -in cert.pem -passout file:password -out cert.p12"))

	const verify = "osslsigncode verify -CAfile cert.pem -in small.exe"
	if (authenticode{path: "cert.p12", passwordPath: "main.go"}).sign("small.exe", time.Now()) == nil || run(verify) == nil {
		t.Fatal("it is signed with the wrong password")
	}
	must(0, authenticode{path: "cert.p12", passwordPath: "password"}.sign("small.exe", time.Now()))
	if err := run(verify); err != nil || len(must(filepath.Glob("small.*"))) != 1 {
		t.Error(err)
	}
}
