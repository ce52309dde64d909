package main

import (
	"encoding/csv"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
)

func released(t *testing.T, name string) string {
	t.Helper()
	return testkit.Root(t, "testdata", "released", name)
}

func TestReleasedSolutionsOpenWhole(t *testing.T) {
	for name, model := range map[string]string{
		"plan.sol": "plan.lp", "plan.json": "plan.lp", "relaxed.sol": "plan.lp", "clash.sol": "clash.lp", "open.sol": "open.lp",
	} {
		args := []string{"audit", released(t, model), released(t, name), "--json"}
		if name == "relaxed.sol" {
			args = append(args, "--relax")
		}
		assert.Equal(t, "confirmed", decoded[auditObject](t, invoke(t, args...)).Verdict, name)
		if filepath.Ext(name) != ".sol" {
			continue
		}
		text := fileText(t, released(t, name))
		solution, err := solfile.Read(name, strings.NewReader(text))
		require.NoError(t, err)
		var again strings.Builder
		require.NoError(t, solution.Write(&again))
		assert.Subset(t, strings.Split(again.String(), "\n"), strings.Split(text, "\n")[1:], "%s, but for its version", name)
	}
}

func TestReleasedCertificatesStillProve(t *testing.T) {
	for name, c := range map[string]struct{ model, proves string }{
		"plan.vipr": {"plan.lp", "20"}, "cuts.vipr": {"plan.lp", "20"}, "clash.vipr": {"clash.lp", "infeasible"}, "relaxed.vipr.gz": {"", "/7"},
	} {
		args := []string{"check", released(t, name)}
		if c.model != "" {
			args = append(args, "--model", released(t, c.model))
		}
		s := invoke(t, args...)
		assert.Equal(t, exitOK, s.exit, "%s: %s", name, s.stderr)
		assert.Contains(t, s.stdout, c.proves, name)
	}
}

func TestReleasedNotesRestoreTheModel(t *testing.T) {
	want, err := modelfile.Read(released(t, "plan.lp"), modelfile.Options{})
	require.NoError(t, err)
	for _, name := range []string{"notes.lp", "notes.mps"} {
		got, err := modelfile.Read(released(t, name), modelfile.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, got, name)
	}
}

func TestReleasedSweepGivesItsTable(t *testing.T) {
	cells := func(path string) (labelled []string) {
		rows, err := csv.NewReader(strings.NewReader(fileText(t, path))).ReadAll()
		require.NoError(t, err)
		for _, row := range rows[1:] {
			for k, cell := range row {
				labelled = append(labelled, strings.Join([]string{row[slices.Index(rows[0], "eps1")], row[slices.Index(rows[0], "eps2")], rows[0][k], cell}, " "))
			}
		}
		return labelled
	}
	table := filepath.Join(t.TempDir(), "sweep.csv")
	s := invoke(t, "report", released(t, "sweep.jsonl"), "--csv", table)
	require.Equal(t, exitOK, s.exit, s.stderr)
	assert.Subset(t, cells(table), cells(released(t, "sweep.csv")))
}

// No command reads audit lines, but scripts join old ones with new. So each field
// must still be written, with the same meaning.
func TestReleasedAuditLinesKeepTheirFields(t *testing.T) {
	lines := func(path string) (records []map[string]json.RawMessage) {
		for line := range strings.Lines(fileText(t, path)) {
			var record map[string]json.RawMessage
			require.NoError(t, json.Unmarshal([]byte(line), &record))
			records = append(records, record)
		}
		return records
	}
	out := filepath.Join(t.TempDir(), "audits.jsonl")
	require.Equal(t, exitOK, invoke(t, "audit", "--manifest", testkit.Root(t, "testdata", "audits", "manifest.tsv"), "--out", out).exit)
	now, then := lines(out), lines(released(t, "audits.jsonl"))
	require.GreaterOrEqual(t, len(now), len(then))
	free := []string{"model", "solution", "summary", "causes", "notes", "seconds", "values"} // paths, prose, and one optimum of several
	for k, record := range then {
		delete(record, "other_reading") // it is left out if its time runs out
		for field, value := range record {
			if assert.Contains(t, now[k], field) && !slices.Contains(free, field) {
				assert.JSONEq(t, string(value), string(now[k][field]), "%s of line %d", field, k+1)
			}
		}
	}
}
