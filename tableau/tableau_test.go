package tableau_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

func first(t testing.TB, m *model.Model) *tableau.Tableau {
	t.Helper()
	form, err := standard.New(m)
	require.NoError(t, err)
	return tableau.New(form, &arith.Exact{})
}

func TestOptimize(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		status tableau.Status
		point  string
	}{
		"Beale's cycling example": {`min
			obj: -0.75 a + 150 b - 0.02 c + 6 d
			st
			0.25 a - 60 b - 0.04 c + 9 d <= 0
			0.5 a - 90 b - 0.02 c + 3 d <= 0
			c <= 1`, tableau.Optimal, "1/25 0 1 0 "},
		"the greatest of many optima":      {"max\n x + y\nst\n x + y <= 4\n x <= 3", tableau.Optimal, "3 1 "},
		"neither primal nor dual feasible": {"max\n x - y\nst\n x + y >= 5\n x <= 2", tableau.Optimal, "2 3 "},
		"free, with a repeated equality":   {"min\n x + 2 y\nst\n x + y = -1\n 2 x + 2 y = -2\n y >= -4\nbounds\n x free\n y free", tableau.Optimal, "3 -4 "},
		"contradictory equalities":         {"min\n x\nst\n x + y = 1\n x + y = 2", tableau.Infeasible, ""},
		"contradictory inequalities":       {"max\n x\nst\n x + y <= 1\n x + 2 y >= 3", tableau.Infeasible, ""},
		"unbounded":                        {"max\n x\nst\n x - y <= 1", tableau.Unbounded, ""},
	} {
		t.Run(name, func(t *testing.T) {
			tab := first(t, cutkit.Parse(t, c.text+"\nend\n"))
			status, err := tab.Optimize()
			require.NoError(t, err)
			require.Equal(t, c.status, status)
			if status != tableau.Optimal {
				return
			}
			point := ""
			for _, value := range tab.Point(func(row int) rational.Rat { return tab.At(row, 0) }) {
				point += value.String() + " "
			}
			assert.Equal(t, c.point, point)
		})
	}
}

// roundTrip returns a model's first tableau, and pivots that lead to the optimum
// of its relaxation and back again.
func roundTrip(t testing.TB, name string) (numbers arith.Matrix, width int, pivots []arith.Cell) {
	t.Helper()
	m, err := modelfile.Read(testkit.Root(t, "testdata", "haldi", name+".lp"), modelfile.Options{})
	require.NoError(t, err)
	tab := first(t, m)
	tab.AfterPivot = func(row, col int) error {
		pivots = append(pivots, arith.Cell{Row: row, Col: col})
		return nil
	}
	_, err = tab.Optimize()
	require.NoError(t, err)
	for k := len(pivots) - 1; k >= 0; k-- {
		pivots = append(pivots, pivots[k])
	}
	return first(t, m).Numbers(), len(m.Vars) + 1, pivots
}

func TestPivotsOnWordsDoNotAllocate(t *testing.T) {
	numbers, _, pivots := roundTrip(t, "ibm9")
	require.NotEmpty(t, pivots)
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		for _, p := range pivots {
			numbers.Pivot(p.Row, p.Col)
		}
	}))
}

// plainPivot is the textbook pivot on big.Rat. It too skips what is zero.
func plainPivot(rows [][]big.Rat, r, s int) {
	var inverse, factor, product big.Rat
	inverse.Inv(&rows[r][s])
	rows[r][s].SetInt64(1)
	for j := range rows[r] {
		rows[r][j].Mul(&rows[r][j], &inverse)
	}
	for i, row := range rows {
		if i == r || row[s].Sign() == 0 {
			continue
		}
		factor.Set(&row[s])
		row[s].SetInt64(0)
		for j := range row {
			if rows[r][j].Sign() != 0 {
				row[j].Sub(&row[j], product.Mul(&factor, &rows[r][j]))
			}
		}
	}
}

// BenchmarkPivot makes the same pivots on the product's rows and on big.Rat.
func BenchmarkPivot(b *testing.B) {
	for _, name := range []string{"ibm5", "ibm9"} {
		numbers, width, pivots := roundTrip(b, name)
		plain := make([][]big.Rat, numbers.Len())
		for i := range plain {
			plain[i] = make([]big.Rat, width)
			for j := range width {
				plain[i][j].Set(numbers.At(i, j).Big())
			}
		}
		measure := func(pivot func(r, s int)) func(*testing.B) {
			return func(b *testing.B) {
				b.Helper()
				b.ReportAllocs()
				for b.Loop() {
					for _, p := range pivots {
						pivot(p.Row, p.Col)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(pivots)), "ns/pivot")
			}
		}
		b.Run(name+"/words", measure(numbers.Pivot))
		b.Run(name+"/big.Rat", measure(func(r, s int) { plainPivot(plain, r, s) }))
	}
}
