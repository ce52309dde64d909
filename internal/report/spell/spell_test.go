package spell

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func TestVariablesComeInNaturalOrder(t *testing.T) {
	m := &model.Model{}
	for _, name := range []string{"y", "x10", "x(2,10)", "x009", "x", "x(2,3)", "x2", "x(10,1)", "x99999999999999999999"} {
		m.Vars = append(m.Vars, model.Var{Name: name})
	}
	var names []string
	for _, j := range Variables(m) {
		names = append(names, m.VarName(j))
	}
	assert.Equal(t, []string{"x", "x(2,3)", "x(2,10)", "x(10,1)", "x2", "x009", "x10", "x99999999999999999999", "y"}, names)
}

func TestRow(t *testing.T) {
	m := &model.Model{Vars: make([]model.Var, 2), Rows: []model.Row{{
		Terms: []model.Term{{Var: 0, Coef: rational.Int(-1)}, {Var: 1, Coef: rational.New(2, 3)}},
		Lower: model.At(rational.New(1, 4)), Upper: model.At(rational.Int(2)),
	}}}
	assert.Equal(t, "r1: 0.25 <= - x1 + 2/3 x2 <= 2", Row(m, 0))
	assert.Equal(t, "minimise over 2 variables (0 integer), 1 row, 2 nonzeros", Size(m))
}
