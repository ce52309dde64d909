package cuts_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

var (
	rules    = []cuts.Rule{cuts.V1, cuts.V2, cuts.V3, cuts.First, cuts.Best}
	families = []cuts.Family{cuts.Strengthened, cuts.Gomory, cuts.Complementary, cuts.Dantzig}
)

func read(t testing.TB, path string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(path, modelfile.Options{})
	require.NoError(t, err)
	return m
}

func haldi(t testing.TB, file string) *model.Model {
	t.Helper()
	return read(t, testkit.Root(t, "testdata", "haldi", file))
}

func solveWith(t testing.TB, m *model.Model, options cuts.Options, control cuts.Control) *cuts.Result {
	t.Helper()
	p, err := cuts.Prepare(m, options)
	require.NoError(t, err)
	result := p.Solve(t.Context(), control)
	if result.Point != nil {
		require.NoError(t, m.Check(result.Point))
	}
	return result
}

func solve(t testing.TB, m *model.Model, options cuts.Options) *cuts.Result {
	t.Helper()
	return solveWith(t, m, options, cuts.Control{})
}

// answer returns the optimum, or else the status.
func answer(m *model.Model, result *cuts.Result) string {
	if result.Status == cuts.Optimal {
		return m.Objective(result.Point).String()
	}
	return string(result.Status)
}

func TestThePapersProblems(t *testing.T) {
	pivots := map[cuts.Rule]int64{}
	for _, want := range testkit.Table(t, testkit.Root(t, "testdata", "haldi", "expected.tsv")) {
		m := haldi(t, want["file"])
		for _, rule := range rules {
			result := solve(t, m, cuts.Options{Rule: rule})
			assert.Equal(t, want["objective"], answer(m, result), "%s under %s", want["file"], rule)
			assert.False(t, result.Retreated, "%s under %s", want["file"], rule)
			pivots[rule] += result.Pivots
		}
	}
	t.Log(pivots)
	assert.Less(t, pivots[cuts.Best], int64(921), "the total of the paper's best code")
}

func TestRandomProgramsAgreeWithEnumeration(t *testing.T) {
	infeasible := 0
	for seed := range uint64(3000) {
		m := cutkit.Small(seed)
		want := "infeasible"
		if best := cutkit.Optimum(m, cutkit.Points(m)); best.Finite {
			want = best.Value.String()
		} else {
			infeasible++
		}
		variants := []cuts.Options{{Family: families[1+seed%3], Rule: rules[seed%5]}}
		for _, rule := range rules {
			variants = append(variants, cuts.Options{Rule: rule})
		}
		for _, options := range variants {
			require.Equal(t, want, answer(m, solve(t, m, options)), "seed %d, %s, %s", seed, options.Family, options.Rule)
		}
	}
	assert.Greater(t, infeasible, 300)
}

// The counts are those of an independent implementation of the method.
func TestPivotCountsUnderV3(t *testing.T) {
	for file, want := range map[string]int64{"fc5.lp": 119, "fc6.lp": 131, "fc7.lp": 109, "fc8.lp": 159, "ibm3.lp": 61} {
		assert.Equal(t, want, solve(t, haldi(t, file), cuts.Options{Rule: cuts.V3}).Pivots, file)
	}
}

// The constants of Best were chosen on the paper's problems alone.
func TestBestBeatsV2OnOtherPrograms(t *testing.T) {
	var best, v2, wins, losses int64
	for seed := uint64(1000); seed < 1300; seed++ {
		m := cutkit.Textbook(seed)
		a, b := solve(t, m, cuts.Options{Rule: cuts.Best}), solve(t, m, cuts.Options{Rule: cuts.V2})
		require.Equal(t, answer(m, b), answer(m, a))
		best, v2 = best+a.Pivots, v2+b.Pivots
		if a.Pivots < b.Pivots {
			wins++
		} else if a.Pivots > b.Pivots {
			losses++
		}
	}
	t.Logf("pivots: best %d, v2 %d; best needs fewer on %d programs and more on %d", best, v2, wins, losses)
	assert.Less(t, 2*best, v2)
	assert.Greater(t, wins, 3*losses)
}

const firstTrap = "max\n x + 3 y\nst\n 7 x + 3 y <= 9\n x + 6 y <= 5\ngeneral\n x y\nend\n"

func TestTheLiteralSlackCutsOffOptima(t *testing.T) {
	for _, c := range []struct {
		m              *model.Model
		rules          []cuts.Rule
		sound, literal string
	}{
		{cutkit.Parse(t, firstTrap), rules[:4], "1", "infeasible"},
		{haldi(t, "fc5.lp"), []cuts.Rule{cuts.V1}, "76", "75"},
		{haldi(t, "ibm3.lp"), []cuts.Rule{cuts.V2}, "187", "189"},
	} {
		for _, rule := range c.rules {
			assert.Equal(t, c.sound, answer(c.m, solve(t, c.m, cuts.Options{Rule: rule})))
			assert.Equal(t, c.literal, answer(c.m, solve(t, c.m, cuts.Options{Rule: rule, LiteralSlack: true})))
		}
	}
}

func TestWithoutTheGuardTheNumbersGrow(t *testing.T) {
	for _, file := range []string{"fc6.lp", "fc8.lp"} {
		for _, rule := range rules[:3] {
			m := haldi(t, file)
			result := solveWith(t, m, cuts.Options{Rule: rule, NoGuard: true}, cuts.Control{BitLimit: 1000})
			require.ErrorIs(t, result.Cause, cuts.ErrTooLong)
			assert.Zero(t, result.Guarded)
			assert.GreaterOrEqual(t, result.Bound.Value.Cmp(rational.Int(106)), 0)
			assert.Positive(t, solve(t, m, cuts.Options{Rule: rule}).Guarded)
		}
	}
}

func TestUnboundedRegions(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"max\n x\nst\n 2 x - 3 y <= 1\ngeneral\n x y", "unbounded"},
		{"max\n x\nst\n 3 x - 3 y >= 1\n 3 x - 3 y <= 2\ngeneral\n x y", "infeasible"},
		{"max\n z\nst\n 2 x - 2 y = 1\nbounds\n z free\ngeneral\n x y z", "infeasible"},
		{"min\n w\nst\n 6 x + 10 y - 15 z + 30 w = 1\nbounds\n x free\n y free\n z free\ngeneral\n x y z w", "0"},
		{"min\n w\nst\n 6 x - 4 y + w = 1\n x >= 1000\ngeneral\n x y w", "1"},
		{"min\n w\nst\n x - 0.5 u + w >= 0.25\n x - 0.5 u <= 0\nbounds\n x free\n u free\ngeneral\n x w", "1"},
	} {
		m := cutkit.Parse(t, c.text+"\nend\n")
		assert.Equal(t, c.want, answer(m, solve(t, m, cuts.Options{})), c.text)
	}
}

func TestRefusals(t *testing.T) {
	mixed := cutkit.Parse(t, "max\n x + y\nst\n 2 x + 2 y <= 3\ngeneral\n x\nend\n")
	for _, family := range families[1:] {
		_, err := cuts.Prepare(mixed, cuts.Options{Family: family})
		assert.ErrorContains(t, err, "y is continuous")
	}
	_, err := cuts.Prepare(&model.Model{Vars: make([]model.Var, 2000), Rows: make([]model.Row, 2000)}, cuts.Options{})
	assert.ErrorContains(t, err, "too large")
	_, err = cuts.Prepare(mixed, cuts.Options{Rule: 9})
	assert.ErrorContains(t, err, "no rule 9")
}

func TestNames(t *testing.T) {
	for _, rule := range rules {
		parsed, err := cuts.ParseRule(rule.String())
		require.NoError(t, err)
		assert.Equal(t, rule, parsed)
	}
	_, err := cuts.ParseFamily("chvatal")
	assert.ErrorContains(t, err, "complementary, dantzig, gomory, strengthened")
}

// BenchmarkGomory solves MIPLIB models by fractional cuts from the first row.
func BenchmarkGomory(b *testing.B) {
	optima := map[string]string{}
	for _, row := range testkit.Table(b, testkit.Shared(b, "data", "miplib", "expected.tsv")) {
		optima[row["file"]] = row["objective"]
	}
	for _, name := range []string{"stein09", "stein15", "stein27", "p0033", "p0040", "bm23"} {
		m := read(b, testkit.Shared(b, "data", "miplib", name+".mps.gz"))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				result := solve(b, m, cuts.Options{Family: cuts.Gomory, Rule: cuts.First})
				require.Equal(b, optima[name+".mps.gz"], answer(m, result))
				b.ReportMetric(float64(result.Pivots), "pivots")
			}
		})
	}
}

func Example() {
	var b model.Builder
	x, y := b.Integer("x", model.AtLeast(0)), b.Integer("y", model.AtLeast(0))
	b.Maximize(y.Times(1))
	b.Row("left", model.AtMost(0), x.Times(-3), y.Times(2))
	b.Row("right", model.AtMost(6), x.Times(3), y.Times(2))
	m, _ := b.Model()

	problem, _ := cuts.Prepare(m, cuts.Options{Family: cuts.Gomory, Rule: cuts.First, Observe: func(s *cuts.Step) {
		if s.Event == cuts.Solved {
			fmt.Println("cuts:", s.Cuts, "bound:", s.Bound().Value)
		}
	}})
	result := problem.Solve(context.Background(), cuts.Control{})
	fmt.Println(result.Status, result.Point)
	// Output:
	// cuts: 0 bound: 3/2
	// cuts: 1 bound: 1
	// cuts: 2 bound: 1
	// optimal [1 1]
}
