package portfolio

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Decode("test.lp", strings.NewReader(text), modelfile.Options{})
	require.NoError(t, err)
	return m
}

// proven returns the claim of the checked certificate that solve writes.
func proven(t *testing.T, m *model.Model, solve func(*vipr.Writer) *search.Result) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "proof.vipr")
	w, err := vipr.Create(path, m)
	require.NoError(t, err)
	defer w.Discard()
	found := solve(w)
	require.NoError(t, w.Finish(vipr.Claim{Infeasible: found.Status == search.Infeasible, Point: found.Point, Bound: found.Bound, Proof: found.Proof}))
	claim, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m, Threads: 1})
	require.NoError(t, err)
	return claim.String()
}

// cycle returns the rows and names of n binaries in a ring, of which no two neighbours are both 1.
func cycle(n int) (rows string, names []string) {
	for k := range n {
		rows, names = rows+fmt.Sprintf(" b%d + b%d <= 1\n", k, (k+1)%n), append(names, fmt.Sprint("b", k))
	}
	return rows, names
}

func TestPartsOfALargeModel(t *testing.T) {
	rows, names := cycle(301)
	sum, tail := strings.Join(names, " + "), "Bounds\n x free\n y <= 5\n z free\n u free\n v free\nGeneral\n x y z u v\nBinary\n "+strings.Join(names, " ")+"\nEnd\n"
	const (
		strip = "1099511627776 x + 9 y + 8 z" // modulo 8 it is y, so it can be 13 but not 14
		other = " 1000003 u - 999983 v = 1\n"
	)
	for name, c := range map[string]struct{ text, want string }{
		"optima add up":         {"Max\n 7 + " + strip + " + " + sum + "\nst\n " + strip + " <= 14\n" + other + rows, "range 170 170"},
		"infeasible component":  {"Max\n " + sum + "\nst\n " + strip + " = 14\n" + other + rows, "infeasible"},
		"infeasible equalities": {"Max\n " + sum + "\nst\n 10 x + 4 u - 11 z = 4\n x - 8 u - 2 z = -4\n x + v + b0 >= 0\n" + rows, "infeasible"},
	} {
		m := parse(t, c.text+tail)
		assert.Equal(t, c.want, proven(t, m, func(w *vipr.Writer) *search.Result {
			found, err := Solve(t.Context(), m, search.Options{NoCuts: name == "infeasible equalities"}, w)
			require.NoError(t, err)
			return found
		}), name)
	}
}

// The strip sits in a component that is mostly binary, beside one that only branch and cut works on.
func TestEndlessComponentIsTakenOut(t *testing.T) {
	rows, names := cycle(13)
	const strip = "6 x - 10 y + 14 z"
	m := parse(t, "Min\n d - w\nst\n "+strip+" + d >= 1\n "+strip+" - d <= 1\n d - b0 >= -1\n"+rows+
		"General\n x y z\nBinary\n w "+strings.Join(names, " ")+"\nEnd\n")
	require.Equal(t, mild, divide(m)[0].kind)
	assert.Equal(t, "range 0 0", proven(t, m, func(w *vipr.Writer) *search.Result {
		found, err := Solve(t.Context(), m, search.Options{NoCuts: true}, w)
		require.NoError(t, err)
		return found
	}))
}

func TestCuttingPlanesProveEachComponent(t *testing.T) {
	m := parse(t, "Max\n 3 + 5 x + 8 y + 3 u + 2 v\nst\n 2 u + 2 v <= 7\n x + y <= 6\n 5 x + 9 y <= 45\n u - v <= 1.5\nGeneral\n u x v y\nEnd\n")
	assert.Equal(t, "range 51 51", proven(t, m, func(w *vipr.Writer) *search.Result {
		p := &portfolio{ctx: t.Context(), model: m, scribe: proof.NewScribe(w), pieces: divide(m)}
		require.Len(t, p.pieces, 2)
		for _, c := range p.pieces {
			effort.Within(t.Context(), 1e9, func(meter *effort.Meter) { p.cut(c, meter) })
			require.NotNil(t, c.verdict)
		}
		found := &search.Result{}
		p.conclude(found)
		return found
	}))
}

func TestRunsRepeatAndKeepTheNodeLimit(t *testing.T) {
	for seed := range uint64(12) {
		m, _ := testkit.RandomStubborn(rand.New(rand.NewPCG(seed, 15)))
		var counts [2]search.Counts
		var points [2][]rational.Rat
		for run := range counts {
			found, err := Solve(t.Context(), m, search.Options{NodeLimit: 400}, nil)
			require.NoError(t, err)
			counts[run], points[run] = found.Counts, found.Point
		}
		assert.Equal(t, counts[0], counts[1])
		assert.Equal(t, fmt.Sprint(points[0]), fmt.Sprint(points[1]))
		assert.LessOrEqual(t, counts[0].Nodes, int64(400))
	}
}

func TestKinds(t *testing.T) {
	const binary = "\nBinary\n x y z"
	for text, want := range map[string]kind{
		"7 x + 5 y + z >= 1\nGeneral\n x y z":                                 keen,
		"70001 x + 50003 y + 3 z = 120004" + binary:                           keen,
		"7001 x + 5003 y + z >= 9\n -14002 x - 10006 y - 2 z >= -99" + binary: keen,
		"70001 x + 50003 y + 3 z + c = 120004" + binary:                       mild,
		"70001 x + 50003 y + 3 z <= 120004" + binary:                          rest,
		"7 x + 5 y + z = 12" + binary:                                         rest,
		"7 x + 5 y + z = 1":                                                   rest,
	} {
		assert.Equal(t, want, divide(parse(t, "Min\n x\nst\n "+text+"\nEnd\n"))[0].kind, text)
	}
}
