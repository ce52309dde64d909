package modelfile_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

func requireSurvivesWriting(t *testing.T, m *model.Model) {
	t.Helper()
	for _, format := range []dialect.Format{dialect.LP, dialect.MPS} {
		var text bytes.Buffer
		require.NoError(t, modelfile.Encode(&text, m, modelfile.WriteOptions{Format: format}))
		back, err := modelfile.Decode("f", bytes.NewReader(text.Bytes()), modelfile.Options{})
		require.NoError(t, err, "%.2000s", &text)
		if !isSame(m, back) || m.HasConditions() && modeltest.Describe(m) != modeltest.Describe(back) {
			require.Equal(t, modeltest.Describe(m), modeltest.Describe(back), "%.2000s", &text)
			require.Equal(t, []string{m.Name, m.ObjectiveName}, []string{back.Name, back.ObjectiveName})
			t.Fatal("the models differ")
		}
	}
}

// isSame compares every field, taking a missing name as the one that stands for it.
func isSame(a, b *model.Model) bool {
	same := a.Name == b.Name && a.ObjectiveName == b.ObjectiveName && a.Maximize == b.Maximize && a.Constant.Equal(b.Constant) &&
		len(a.Vars) == len(b.Vars) && len(a.Rows) == len(b.Rows)
	for j := 0; same && j < len(a.Vars); j++ {
		v, w := a.Vars[j], b.Vars[j]
		same = a.VarName(j) == b.VarName(j) && v.Cost.Equal(w.Cost) && v.Lower.Equal(w.Lower) && v.Upper.Equal(w.Upper) && v.Integer == w.Integer
	}
	for i := 0; same && i < len(a.Rows); i++ {
		r, s := a.Rows[i], b.Rows[i]
		same = a.RowName(i) == b.RowName(i) && r.Lower.Equal(s.Lower) && r.Upper.Equal(s.Upper) &&
			slices.EqualFunc(r.Terms, s.Terms, func(x, y model.Term) bool { return x.Var == y.Var && x.Coef.Equal(y.Coef) })
	}
	return same
}

// generator draws models from the awkward corners of the formats.
type generator struct{ *rand.Rand }

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) name() string {
	return pick(g, "x", "y", "obj", "x_upper", "_1", "1", "1e5", "e1", ".5", "a b", "a_b", " a", "Buy[milk]", "Buy(milk)", "f(", "x,", "x/2", "a-b", "a:b",
		"end", "ST", "bin", "free", "inf", "nan", "subject", "to", "RHS", "BND", "ENDATA", "MARKER", "'MARKER'", "'INTORG'", "$x", "*", `a\b`, `"`,
		"é", "a≤b", "\xff", "new\nline", "exactly8", "ninechars", strings.Repeat("long", 80))
}

func (g generator) number() rational.Rat {
	var x rational.Rat
	switch g.IntN(6) {
	case 0:
		x = rational.New(g.Int64(), 1+g.Int64N(pick[int64](g, 10, math.MaxInt64)))
	case 1:
		x, _ = rational.FromFloat(g.NormFloat64())
	case 2:
		x, _ = rational.Parse(fmt.Sprintf("%de%d", pick(g, 1, 25, g.Int64()), pick(g, -400, -19, -18, -10, -1, 10, 18, 20, 30, 31, 400)))
	default:
		x = rational.Int(g.Int64N(3))
	}
	return pick(g, x, x.Neg())
}

func (g generator) interval() (lower, upper model.Bound) {
	lower = pick(g, model.Bound{}, model.At(rational.Rat{}), model.At(g.number()))
	return lower, pick(g, model.Bound{}, lower, model.At(g.number()))
}

func (g generator) model() *model.Model {
	m := &model.Model{Name: pick(g, "", g.name()), ObjectiveName: pick(g, "", g.name()), Maximize: pick(g, true, false), Constant: g.number()}
	for range g.IntN(7) {
		v := model.Var{Name: g.name(), Cost: g.number(), Integer: pick(g, true, false)}
		v.Lower, v.Upper = g.interval()
		if !slices.ContainsFunc(m.Vars, func(w model.Var) bool { return w.Name == v.Name }) {
			m.Vars = append(m.Vars, v)
		}
	}
	for range g.IntN(6) {
		row := model.Row{Name: pick(g, "", g.name(), g.name())}
		row.Lower, row.Upper = g.interval()
		for j := range m.Vars {
			if coef := g.number(); !coef.IsZero() {
				row.Terms = append(row.Terms, model.Term{Var: j, Coef: coef})
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// addConditions makes some rows indicators, and adds sets and semi-continuous variables.
func (g generator) addConditions(m *model.Model) *model.Model {
	m.Vars = append(m.Vars, model.Var{Name: "on", Lower: model.At(rational.Int(0)), Upper: model.At(rational.Int(1)), Integer: true})
	keep := g.IntN(len(m.Rows) + 1)
	for _, row := range m.Rows[keep:] {
		m.Indicators = append(m.Indicators, model.Indicator{Row: row, Var: len(m.Vars) - 1, Value: g.IntN(2)})
	}
	m.Rows = m.Rows[:keep]
	for range g.IntN(3) {
		m.Sets = append(m.Sets, model.Set{Name: pick(g, "", "S1", "SOS", g.name()), Type: 1 + g.IntN(2), Vars: g.Perm(len(m.Vars))[g.IntN(len(m.Vars)):]})
	}
	for j := range m.Vars {
		v := &m.Vars[j]
		if in := v.Bounds(); !in.Contains(rational.Rat{}) && (in.Lower.Finite && in.Contains(in.Lower.Value) || !in.Lower.Finite) && g.IntN(2) == 0 {
			m.Semis = append(m.Semis, model.Semi{Var: j, Interval: in})
			v.Lower, v.Upper = in.WithZero().Lower, in.WithZero().Upper
		}
	}
	return m
}

func TestConditionsSurviveWriting(t *testing.T) {
	for seed := range uint64(1000) {
		g := generator{rand.New(rand.NewPCG(seed, 2))}
		requireSurvivesWriting(t, g.addConditions(g.model()))
	}
}

func TestRandomModelsSurviveWriting(t *testing.T) {
	for seed := range uint64(3000) {
		requireSurvivesWriting(t, generator{rand.New(rand.NewPCG(seed, 1))}.model())
	}
}

// The samples were written by the first release, and every later one must read them.
func TestSamplesOfWrittenFiles(t *testing.T) {
	for _, name := range []string{"written-1.lp", "written-1.mps"} {
		m, err := modelfile.Read(filepath.Join("testdata", name), modelfile.Options{})
		require.NoError(t, err)
		assert.Equal(t, "max 1/3my x 2end +5; 1st[1,4] 1my x 1/10end; cross[3,2] 1end; my x[,-1] end[0,]int", modeltest.Describe(m), name)
	}
}

func TestWriteGoesByTheName(t *testing.T) {
	m := generator{rand.New(rand.NewPCG(5, 5))}.model()
	for name, start := range map[string]string{"m.lp": "imize\n", "M.MPS": "ROWS\n", "m.mps.gz": "\x1f\x8b"} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, modelfile.Write(path, m, modelfile.WriteOptions{}))
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Contains(t, string(text), start)
		back, err := modelfile.Read(path, modelfile.Options{})
		require.NoError(t, err)
		assert.True(t, isSame(m, back), name)
	}
}

func TestFailedWriteKeepsTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.lp")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	invalid := &model.Model{Rows: []model.Row{{Terms: []model.Term{{Var: 3}}}}}
	require.ErrorContains(t, modelfile.Write(path, invalid, modelfile.WriteOptions{}), "uses variable 3")
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(text))
	assert.ErrorIs(t, modelfile.Write(path+".txt", &model.Model{}, modelfile.WriteOptions{}), modelfile.ErrNoFormat)
}
