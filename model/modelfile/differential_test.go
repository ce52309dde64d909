package modelfile_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

// peer has a solver read a file and write, as MPS, the model that it found.
type peer struct {
	solver  dialect.Solver
	program string
	title   string
	args    map[dialect.Format]string
}

var peers = []peer{
	{dialect.CBC, "cbc", "CBC", map[dialect.Format]string{dialect.LP: "IN -presolve off -export OUT", dialect.MPS: "IN -presolve off -export OUT"}},
	{dialect.GLPK, "glpsol", "GLPK", map[dialect.Format]string{dialect.LP: "--check --lp IN --wfreemps OUT", dialect.MPS: "--check --freemps IN --wfreemps OUT"}},
	{dialect.HiGHS, "highs", "HiGHS", map[dialect.Format]string{dialect.LP: "--write_model_file OUT IN", dialect.MPS: "--write_model_file OUT IN"}},
	{dialect.LPSolver, "lp_solve", "lp_solve", map[dialect.Format]string{dialect.LPSolve: "-parse_only IN -wfmps OUT", dialect.MPS: "-parse_only -fmps IN -wfmps OUT"}},
}

// reading returns nil if the solver refuses the file.
func (p peer) reading(t *testing.T, format dialect.Format, path string) *model.Model {
	t.Helper()
	out := filepath.Join(t.TempDir(), "peer.mps")
	args := strings.Fields(p.args[format])
	args[slices.Index(args, "IN")], args[slices.Index(args, "OUT")] = path, out
	command := exec.CommandContext(t.Context(), testkit.Peer(t, p.program), args...)
	command.Dir = filepath.Dir(out)          // HiGHS leaves a log where it runs
	_ = command.Run()                        // only the file tells
	written, err := filepath.Glob(out + "*") // CBC adds .gz
	if require.NoError(t, err); len(written) == 0 {
		return nil
	}
	opts := modelfile.Options{NegativeUpper: dialect.KeepZero, PlainObjectiveRHS: p.solver == dialect.GLPK || p.solver == dialect.LPSolver}
	m, err := modelfile.Read(written[0], opts)
	require.NoError(t, err)
	return m
}

// shape is a model without its names, and without the type of a fixed variable,
// which CBC's writer drops.
func shape(m *model.Model) string {
	side := func(b model.Bound) string { return fmt.Sprintf("%v %.9g", b.Finite, b.Value.Float64()) }
	text := fmt.Sprint(m.Maximize, m.Constant)
	for _, v := range m.Vars {
		text += fmt.Sprintf("; %v %s %s %v", v.Cost, side(v.Lower), side(v.Upper), v.Integer && (!v.Lower.Finite || !v.Lower.Equal(v.Upper)))
	}
	for _, row := range m.Rows {
		text += fmt.Sprintf("; %v %s %s", row.Terms, side(row.Lower), side(row.Upper))
	}
	return text
}

// cornerFile returns the text of a case in testdata/corners.tsv, where | ends a
// line. An empty field is that of the plain model.
func cornerFile(row map[string]string) string {
	part := func(name, plain string) string {
		if text := row[name]; text != "-" {
			return text
		}
		return plain
	}
	var text string
	switch dialect.Format(row["format"]) {
	case dialect.LP:
		text = "min| " + part("head", "obj: x + 2 y") + "|subject to| " + part("body", "c: x + y >= 2") + "|" + part("tail", "") + "|end|"
	case dialect.LPSolve:
		text = part("head", "min: x + 2 y;") + "|" + part("body", "c: x + y >= 2;") + "|" + part("tail", "") + "|"
	default:
		text = "NAME          t|" + part("head", "ROWS| N obj| G c") + "|COLUMNS|" + part("body", " x obj 1 c 1| y obj 2 c 1") +
			"|RHS| rhs c 2|" + part("tail", "*") + "|ENDATA|"
		lines := strings.Split(text, "|")
		for k := range lines {
			lines[k] = fixedCard(lines[k])
		}
		text = strings.Join(lines, "|")
	}
	return strings.ReplaceAll(text, "|", "\n")
}

// fixedCard lays a line out in the columns that CBC insists on. _ is a blank field.
func fixedCard(line string) string {
	if !strings.HasPrefix(line, " ") {
		return line
	}
	words := strings.Fields(line)
	if first := words[0]; len(first) > 2 || first != strings.ToUpper(first) {
		words = slices.Insert(words, 0, "")
	}
	words = append(words, make([]string, 6)...)
	card := fmt.Sprintf(" %-2s %-8s  %-8s  %-12s   %-8s  %s", words[0], words[1], words[2], words[3], words[4], words[5])
	return strings.TrimRight(strings.ReplaceAll(card, "_", " "), " ")
}

// TestNoSolverDiffersSilently requires of each corner of the formats that a solver
// refuses it, or reads our model, or reads one that we offer or warn of by its name.
func TestNoSolverDiffersSilently(t *testing.T) {
	for _, p := range peers {
		t.Run(p.title, func(t *testing.T) {
			read := 0
			for _, row := range testkit.Table(t, filepath.Join("testdata", "corners.tsv")) {
				format := dialect.Format(row["format"])
				if p.args[format] == "" {
					continue
				}
				path := filepath.Join(t.TempDir(), "m."+strings.TrimSuffix(row["format"], "solve"))
				require.NoError(t, os.WriteFile(path, []byte(cornerFile(row)), 0o600))
				if theirs := p.reading(t, format, path); theirs != nil {
					read++
					p.assertForeseen(t, path, theirs, row)
				}
			}
			assert.Greater(t, read, 20)
		})
	}
}

func (p peer) assertForeseen(t *testing.T, path string, theirs *model.Model, row map[string]string) {
	t.Helper()
	ours, warnings, others := readAllWays(t, path)
	if shape(ours) == shape(theirs) || strings.Contains(strings.Join(warnings, ""), p.title+" misreads") {
		return
	}
	var opts modelfile.Options
	for _, other := range others {
		if slices.Contains(other.Solvers, p.solver) {
			other.Apply(&opts)
		}
	}
	offered, err := modelfile.Read(path, opts)
	require.NoError(t, err)
	assert.Equal(t, shape(theirs), shape(offered), "%v", row)
}
