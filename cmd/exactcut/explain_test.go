package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const oddModel = "max\n x\nst\n idle: z <= 9\n odd: 2 x + 2 y = 7\ngeneral\n x y\nend\n"

func TestExplainWritesTheConflict(t *testing.T) {
	path := tempFile(t, "m.lp", "min\n x\nst\n need: x + y >= 3\n idle: z <= 9\n cap: y <= 1\nbounds\n x <= 1.5\nend\n")
	out := filepath.Join(t.TempDir(), "conflict.lp")
	o := decoded[explanationObject](t, succeeded(t, "explain", path, "--json", "--out", out))
	assert.Equal(t, &conflictObject{Rows: []string{"need", "cap"}, Bounds: []string{"x <= 1.5"}, Irreducible: true}, o.Conflict)
	assert.Equal(t, "1/2", o.Repair.Total.String())
	assert.Equal(t, []string{"need", "cap"}, solved(t, exitOK, out).Conflict)
	assert.NotContains(t, fileText(t, out), "idle")
	assert.Regexp(t, `(?s)2 rows and 1 bound.*need: x \+ y >= 3.*bounds: x <= 1.5.*totals 1/2`, succeeded(t, "explain", path).stdout)
}

func TestExplainBlamesIntegrality(t *testing.T) {
	path := tempFile(t, "m.lp", oddModel)
	o := decoded[explanationObject](t, succeeded(t, "explain", path, "--json"))
	assert.Equal(t, &conflictObject{Rows: []string{"odd"}, Bounds: []string{}, Irreducible: true, Integers: []string{"x", "y"}}, o.Conflict)
	require.Len(t, o.Repair.Changes, 1)
	assert.Equal(t, "both", o.Repair.Changes[0].Side)
	assert.Equal(t, "1", o.Repair.Total.String())
	assert.Contains(t, succeeded(t, "solve", path).stdout, "exactcut explain "+shellWords([]string{path}))
}

// At (8/5, 4/5) the objective lies between the two rows' normals while 1/3 ≤ cost of
// x ≤ 2. The rows meet within the bounds while 4/3 ≤ wood ≤ 8 and 2 ≤ iron ≤ 12.
func TestExplainAnOptimum(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	assert.JSONEq(t, `{"status": "optimal", "complete": true, "objective": "12/5", "bound": "12/5", "unique": true,
		"values": {"x": "8/5", "y": "4/5"}, "binding": ["wood", "iron"], "duals": {"wood": "2/5", "iron": "1/5"},
		"cost_ranges": {"x": ["1/3", "2"], "y": ["1/2", "3"]}, "side_ranges": {"wood": ["4/3", "8"], "iron": ["2", "12"]}}`,
		succeeded(t, "explain", path, "--relax", "--json").stdout)

	page, out := filepath.Join(t.TempDir(), "page.html"), filepath.Join(t.TempDir(), "none.lp")
	s := succeeded(t, "explain", path, "--json", "--report", page, "--out", out)
	o := decoded[explanationObject](t, s)
	assert.False(t, *o.Unique, "(2, 0) and (1, 1) both give 2")
	assert.NotEqual(t, o.Values, o.Alternative)
	assert.Nil(t, o.CostRanges)
	assert.Regexp(t, `(?s)not unique.*Written by exactcut \S+ .*<pre>exactcut explain `, fileText(t, page))
	assert.Contains(t, s.stderr, "no conflict to write")
	assert.NoFileExists(t, out)
}

func TestExplainARay(t *testing.T) {
	path := tempFile(t, "m.lp", "min\n - x\nst\n tie: 2 x + y = 1\nbounds\n y free\nend\n")
	assert.Equal(t, "-1", decoded[explanationObject](t, succeeded(t, "explain", path, "--json")).Rate.String())
	assert.Regexp(t, `(?s)raises x by 1 and lowers y by 2.*lowers\sthe\sobjective\sby\s1`, succeeded(t, "explain", path).stdout)
}

func TestExplainAtALimit(t *testing.T) {
	s := invoke(t, "explain", tempFile(t, "m.lp", marketSplit()), "--time-limit", "0.02", "--json", "--threads", "1")
	assert.Equal(t, exitLimit, s.exit)
	assert.Equal(t, "time limit", decoded[explanationObject](t, s).Reason)
}
