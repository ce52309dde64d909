package certificate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// aboutModel proves the optimum of matchedModel. The variable "one" carries the
// objective's constant.
const aboutModel = `VER 1.0
VAR 3
x y one
INT 1
0
OBJ min
3 0 1 1 2 2 5
CON 6 4
lx G 0 1 0 1
ux L 9 1 0 1
ly G 0 1 1 1
fix E 1 1 2 1
lo G 3 2 0 1 1 1
hi L 7 2 0 1 1 1
RTP range 8 8
SOL 1
s 2 0 3 2 1
DER 1
c G 8 OBJ { lin 3 2 1 3 5 4 1 } -1
`

func at(p, q int64) model.Bound { return model.At(rational.New(p, q)) }

func matchedModel(t *testing.T) *model.Model {
	t.Helper()
	var b model.Builder
	x, y := b.Integer("x", model.Between(0, 9)), b.Continuous("y", model.AtLeast(0))
	b.Row("sum", model.Between(3, 7), x.Times(1), y.Times(1))
	b.Minimize(x.Times(1), y.Times(2))
	b.Constant(rational.Int(5))
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

func checkAgainst(t *testing.T, text string, m *model.Model) (certificate.Claim, error) {
	t.Helper()
	return certificate.Check(t.Context(), strings.NewReader(text), certificate.Options{Model: m})
}

func swapVariables(m *model.Model) {
	slices.Reverse(m.Vars)
	m.Rows[0].Terms[0].Var, m.Rows[0].Terms[1].Var = 1, 0
}

func TestModelMayBeStatedDifferently(t *testing.T) {
	for name, change := range map[string]func(*model.Model){
		"as it is":        func(*model.Model) {},
		"other names":     func(m *model.Model) { m.Vars[0].Name, m.Vars[1].Name = "a b", "" },
		"names exchanged": func(m *model.Model) { m.Vars[0].Name, m.Vars[1].Name = "y", "x" },
		"other order":     swapVariables,
		"row scaled": func(m *model.Model) {
			r := &m.Rows[0]
			r.Terms[0].Coef, r.Terms[1].Coef, r.Lower, r.Upper = rational.New(-1, 2), rational.New(-1, 2), at(-7, 2), at(-3, 2)
		},
		"bound as a row": func(m *model.Model) {
			m.Vars[1].Lower = model.Bound{}
			m.Rows = append(m.Rows, model.Row{Terms: []model.Term{{Var: 0}, {Var: 1, Coef: rational.Int(-3)}}, Upper: at(0, 1)})
		},
		"fractional integer bound": func(m *model.Model) { m.Vars[0].Upper = at(19, 2) },
		"rows that say nothing": func(m *model.Model) {
			m.Rows = append(m.Rows, model.Row{Lower: at(-1, 1)}, model.Row{Terms: []model.Term{{Var: 0, Coef: rational.Int(2)}}})
		},
	} {
		m := matchedModel(t)
		change(m)
		claim, err := checkAgainst(t, aboutModel, m)
		require.NoError(t, err, name)
		assert.Equal(t, "range 8 8", claim.String(), name)
	}
}

func TestSCIPsNamesAndSenseAreUnderstood(t *testing.T) {
	m := matchedModel(t)
	m.Maximize, m.Constant, m.Vars[0].Cost, m.Vars[1].Cost = true, rational.Int(-5), rational.Int(-1), rational.Int(-2)
	swapVariables(m)
	claim, err := checkAgainst(t, edited(t, aboutModel, "x y one", "t_x t_y one", "range 8 8", "range 7 inf"), m)
	require.NoError(t, err)
	assert.Equal(t, "range -inf -7", claim.String())
}

func TestRejectsAnotherModel(t *testing.T) {
	for cause, change := range map[string]func(*model.Model){
		"x is an integer in only one":     func(m *model.Model) { m.Vars[0].Integer = false },
		"y is an integer in only one":     func(m *model.Model) { m.Vars[1].Integer = true },
		"gives y the cost 2":              func(m *model.Model) { m.Vars[1].Cost = rational.Int(3) },
		"has the constant 5":              func(m *model.Model) { m.Constant = rational.Rat{} },
		"the other maximises":             func(m *model.Model) { m.Maximize = true },
		"variable x is between 0 and 8":   func(m *model.Model) { m.Vars[0].Upper = at(8, 1) },
		"variable x is at least 0":        func(m *model.Model) { m.Vars[0].Upper = model.Bound{} },
		"variable y is at least -1/2":     func(m *model.Model) { m.Vars[1].Lower = at(-1, 2) },
		"row sum is between 2 and 7":      func(m *model.Model) { m.Rows[0].Lower = at(2, 1) },
		"row sum is at least 3":           func(m *model.Model) { m.Rows[0].Upper = model.Bound{} },
		"gives y the coefficient 2 in th": func(m *model.Model) { m.Rows[0].Terms[1].Coef = rational.Int(2) },
		"its row lo is unconstrained":     func(m *model.Model) { m.Rows = nil },
		"row r2 is at least 1":            func(m *model.Model) { m.Rows = append(m.Rows, model.Row{Lower: at(1, 1)}) },
		"it has 3 variables":              func(m *model.Model) { m.Vars = append(m.Vars, model.Var{}, model.Var{}) },
		"its variable y is not in":        func(m *model.Model) { m.Vars, m.Rows = m.Vars[:1], nil },
	} {
		m := matchedModel(t)
		change(m)
		_, err := checkAgainst(t, aboutModel, m)
		fault := faultOf(t, err)
		assert.Contains(t, fault.Cause, "not about this model")
		assert.Contains(t, fault.Cause, cause)
	}
}

// An extra variable with no possible value would make any model look infeasible.
func TestExtraVariableCannotSmuggleInAContradiction(t *testing.T) {
	const text = "VER 1.0 VAR 1 w INT 1 0 OBJ min 0 CON 2 2 a G 1/2 1 0 1 b L 1/2 1 0 1 RTP infeas SOL 0 " +
		"DER 2 c G 1 1 0 1 { rnd 1 0 1 } -1 d G 1/2 0 { lin 2 2 1 1 -1 } -1"
	for _, text := range []string{text, edited(t, text, "a G 1/2", "a G 1")} {
		_, err := checkText(t, text)
		require.NoError(t, err)
		_, err = checkAgainst(t, text, &model.Model{})
		assert.Contains(t, faultOf(t, err).Cause, "w is not in the model")
	}
}
