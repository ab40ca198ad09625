package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"secrt/app/internal/version"
)

type target struct{ name, os, arch, debianArch string }

var targets = []target{
	{"linux-amd64", "linux", "amd64", "amd64"},
	{"linux-arm64", "linux", "arm64", "arm64"},
	{"linux-armv7", "linux", "arm", "armhf"},
	{"darwin-amd64", "darwin", "amd64", ""},
	{"darwin-arm64", "darwin", "arm64", ""},
	{"windows-amd64", "windows", "amd64", ""},
	{"windows-arm64", "windows", "arm64", ""},
}

func chooseTargets(names string) (chosen []target, err error) {
	if names == "" {
		return targets, nil
	}
	for name := range strings.SplitSeq(names, ",") {
		at := slices.IndexFunc(targets, func(t target) bool { return t.name == name })
		if at < 0 {
			return nil, fmt.Errorf("%q is not a target; one looks like linux-armv7 or darwin-arm64", name)
		}
		chosen = append(chosen, targets[at])
	}
	return chosen, nil
}

func (t target) binaryName() string {
	if t.os == "windows" {
		return "secrt-" + t.name + ".exe"
	}
	return "secrt-" + t.name
}

func (t target) debName() string { return "secrt_" + version.Number + "_" + t.debianArch + ".deb" }

// goTool pins all that the builder's own settings could change in a binary.
func (t target) goTool(args ...string) (string, error) {
	module, err := os.ReadFile("go.mod")
	toolchain := regexp.MustCompile(`(?m)^toolchain (\S+)`).FindSubmatch(module)
	if toolchain == nil {
		return "", cmp.Or(err, fmt.Errorf("go.mod names no toolchain"))
	}
	command := exec.Command("go", args...) //nolint:gosec // Our own arguments.
	command.Env = append(os.Environ(), "GOOS="+t.os, "GOARCH="+t.arch, "GOTOOLCHAIN="+string(toolchain[1]), "CGO_ENABLED=0", "GOWORK=off",
		"GOFLAGS=-trimpath -buildvcs=false", "GOEXPERIMENT=", "GOFIPS140=off", "GOAMD64=v1", "GOARM64=v8.0", "GOARM=7")
	return output(command)
}

func (t target) compile(path string) error {
	_, err := t.goTool("build", "-ldflags=-s -w -buildid=", "-o", path, ".")
	return err
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// collectLicences covers Go and every module in any system's binary, whose terms ask for that.
func collectLicences() ([]byte, error) {
	root, err := target{}.goTool("env", "GOROOT")
	folders := map[string]string{"Go": strings.TrimSpace(root)}
	for _, system := range []string{"linux", "darwin", "windows"} {
		listed, listErr := target{os: system, arch: "amd64"}.goTool("list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}", ".")
		err = cmp.Or(err, listErr)
		for line := range strings.Lines(listed) {
			module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
			folders[module] = folder
		}
	}
	var text []byte
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		entries, listErr := os.ReadDir(folders[module])
		entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool { return entry.IsDir() || !licenceName.MatchString(entry.Name()) })
		if err = cmp.Or(err, listErr); err == nil && len(entries) == 0 {
			err = fmt.Errorf("%s has no licence file", module)
		}
		for _, entry := range entries {
			terms, readErr := os.ReadFile(filepath.Join(folders[module], entry.Name()))
			text, err = fmt.Appendf(text, "==== %s: %s\n\n%s\n", module, entry.Name(), terms), cmp.Or(err, readErr)
		}
	}
	return text, err
}
