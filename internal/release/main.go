// Release builds the archives, the Python wheels and the browser page of a release,
// and their checksums. Run it from the top of the checkout:
//
//	go run ./internal/release --version v1.0.0
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64", "js/wasm"}

// companions go into every archive, so that the README's examples run from it.
var companions = []string{"README.md", "LICENSE*", "docs/*.*", "testdata/haldi/*.*", "testdata/traps/*.*", "testdata/audits/*.*"}

func main() {
	version := pflag.String("version", "devel", "the version that the program and the archives carry")
	out := pflag.String("out", "dist", "the folder for the archives")
	targets := pflag.StringSlice("target", allTargets, "the systems to build for; js/wasm is the browser page")
	pflag.Parse()
	if err := release(*version, *out, *targets); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, out string, targets []string) error {
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file's name", version)
	}
	if _, err := os.Stat("cmd/exactcut"); err != nil {
		return errors.New("run this from the top of the checkout")
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		products, err := produce(version, target)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		for _, p := range products {
			if err := save(filepath.Join(out, p.name), p.content); err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(p.content), p.name)
		}
	}
	return save(filepath.Join(out, "SHA256SUMS"), sums)
}

// produce returns the files of one target: the page, or an archive and a wheel.
func produce(version, target string) ([]member, error) {
	system, arch, _ := strings.Cut(target, "/")
	program, err := build(version, system, arch)
	if err != nil {
		return nil, err
	}
	if system == "js" {
		page, err := assemblePage(version, program.content)
		return []member{{name: "exactcut-" + version + ".html", content: page}}, err
	}
	archive, err := packArchive(version, system, arch, program)
	if err != nil || wheelPlatforms[target] == nil {
		return []member{archive}, err
	}
	wheel, err := packWheel(version, wheelPlatforms[target], program)
	return []member{archive, wheel}, err
}

func packArchive(version, system, arch string, program member) (member, error) {
	documents, err := readMembers(companions...)
	if err != nil {
		return member{}, err
	}
	solver, err := os.ReadFile("cmd/exactcut/exactcut.msc")
	if err != nil {
		return member{}, err
	}
	// Beside the program, where MiniZinc looks for it first.
	solver = bytes.Replace(solver, []byte("0.0.0"), []byte(strings.TrimPrefix(version, "v")), 1)
	folder := strings.Join([]string{"exactcut", version, system, arch}, "-")
	name, pack := folder+".tar.gz", packTar
	if system == "windows" {
		name, pack = folder+".zip", packZip
	}
	var archive bytes.Buffer
	err = pack(&archive, folder, append([]member{program, {"exactcut.msc", 0o644, solver}}, documents...))
	return member{name: name, content: archive.Bytes()}, err
}

func readMembers(patterns ...string) ([]member, error) {
	var members []member
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			members = append(members, member{filepath.ToSlash(path), 0o644, content})
		}
	}
	return members, nil
}

func build(version, system, arch string) (member, error) {
	dir, err := os.MkdirTemp("", "exactcut-release")
	if err != nil {
		return member{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	name := "exactcut"
	if system == "windows" {
		name += ".exe"
	}
	path := filepath.Join(dir, name)
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w -X main.release="+version, "-o", path, "./cmd/exactcut")
	compile.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	compile.Stderr = os.Stderr
	if err := compile.Run(); err != nil {
		return member{}, err
	}
	content, err := os.ReadFile(path)
	return member{name, 0o755, content}, err
}

func save(path string, content []byte) error {
	fmt.Println(path)
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
