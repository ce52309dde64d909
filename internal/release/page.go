package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// sample is an example in the page's menu. Here its model and solution are paths.
type sample struct {
	Title    string `json:"title"`
	Task     string `json:"task"`
	Model    string `json:"model"`
	Solution string `json:"solution,omitempty"`
	Prove    bool   `json:"prove,omitempty"`
}

var samples = []sample{
	{Title: "A workshop's plan, with a proof", Task: "solve", Model: "web/samples/workshop.lp", Prove: true},
	{
		Title: "CBC misses an optimum", Task: "audit",
		Model: "testdata/traps/two-variable-window.lp", Solution: "testdata/audits/two-variable-window.cbc.sol",
	},
	{Title: "The 1974 method, step by step", Task: "steps", Model: "testdata/haldi/fc4.lp"},
	{Title: "Which tolerances are safe?", Task: "map", Model: "testdata/haldi/fc4.lp"},
	{
		Title: "GLPK lets a unit through a big M", Task: "audit",
		Model: "testdata/traps/big-m-1e6.lp", Solution: "testdata/audits/big-m-1e6.glpk.txt",
	},
	{Title: "Costs beyond a double's digits", Task: "solve", Model: "testdata/traps/costs-near-1e16.lp"},
}

// assemblePage puts the program, Go's runtime for it and the files of web/ into one page.
func assemblePage(version string, program []byte) ([]byte, error) {
	goRoot, err := exec.Command("go", "env", "GOROOT").Output()
	read := func(path string) string {
		content, fault := os.ReadFile(path)
		err = errors.Join(err, fault)
		return string(content)
	}
	var filled []sample
	for _, s := range samples {
		if s.Model = read(s.Model); s.Solution != "" {
			s.Solution = read(s.Solution)
		}
		filled = append(filled, s)
	}
	menu, _ := json.Marshal(filled) // strings cannot fail, and it escapes what would end the script

	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // nor can writing to memory
	_, _ = packer.Write(program)
	_ = packer.Close()

	page := strings.NewReplacer(
		"@version@", version,
		"@style@", read("web/style.css"),
		"@app@", read("web/app.js"),
		"@worker@", read("web/worker.js")+read(filepath.Join(strings.TrimSpace(string(goRoot)), "lib", "wasm", "wasm_exec.js")),
		"@samples@", string(menu),
		"@program@", base64.StdEncoding.EncodeToString(packed.Bytes()),
	).Replace(read("web/index.html"))
	return []byte(page), err
}
