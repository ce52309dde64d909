package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The optimum is 3 with the set, and 5 without.
const withSet = "max\n obj: x + y\nst\n c: x + y <= 9\nbounds\n x <= 2\n y <= 3\ngeneral\n x y\nsos\n s: S1:: x:1 y:2\nend\n"

func TestConditionsAreSolvedConvertedAndChecked(t *testing.T) {
	lp, dir := tempFile(t, "m.lp", withSet), t.TempDir()
	mps, proof, solution := filepath.Join(dir, "m.mps"), filepath.Join(dir, "m.vipr"), filepath.Join(dir, "m.sol")
	require.Equal(t, exitOK, invoke(t, "convert", lp, mps).exit)
	solved := invoke(t, "solve", mps, "--json", "--certificate", proof, "--solution", solution, "--report", filepath.Join(dir, "m.html"))
	assert.Equal(t, "3", decoded[struct{ Objective string }](t, solved).Objective)
	assert.Equal(t, exitOK, invoke(t, "check", proof, "--model", lp).exit)
	assert.Equal(t, exitOK, invoke(t, "audit", lp, solution).exit)
	assert.Equal(t, exitOK, invoke(t, "solve", lp, "--start", solution).exit)

	plain, _, _ := strings.Cut(withSet, "sos")
	assert.Contains(t, invoke(t, "check", proof, "--model", tempFile(t, "plain.lp", plain+"end\n")).stdout, "not about this model")

	open := tempFile(t, "open.lp", "max\n obj: y - x\nst\n c: y - x <= 9\nsos\n s: S1:: x:1 y:2\nend\n")
	assert.Contains(t, invoke(t, "solve", open, "--certificate", proof).stderr, "variable x needs an upper bound")
}

func TestOtherCommandsRefuseConditions(t *testing.T) {
	lp, dir := tempFile(t, "m.lp", withSet), t.TempDir()
	for _, args := range [][]string{
		{"explain"}, {"solve", "--method", "cuts"}, {"crosscheck"}, {"crosscheck", "--method", "rounds"},
		{"sweep", "--out", filepath.Join(dir, "s.jsonl")}, {"split", "--parts", "2", "--dir", filepath.Join(dir, "parts")},
		{"shrink", "--run", "go {model}", "--out", filepath.Join(dir, "small.lp")},
	} {
		s := invoke(t, append(args, lp)...)
		assert.Equal(t, exitUsage, s.exit, args)
		assert.Contains(t, s.stderr, "SOS constraints", args)
	}
}
