package exactcut

import (
	"math/big"
	"sync"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// names are those of a model as it was solved, which its owner may change later.
type names struct {
	ofVars, ofRows []string
	once           sync.Once
	vars, rows     map[string]int
}

func namesOf(m *model.Model) *names {
	n := &names{ofVars: make([]string, len(m.Vars)), ofRows: make([]string, len(m.Rows))}
	for j := range m.Vars {
		n.ofVars[j] = m.Vars[j].Name
	}
	for i := range m.Rows {
		n.ofRows[i] = m.Rows[i].Name
	}
	return n
}

// indices are built at the first need, as most results are never asked for a name.
func (n *names) indices() (vars, rows map[string]int) {
	if n == nil {
		return nil, nil
	}
	n.once.Do(func() {
		bare := model.Model{Vars: make([]model.Var, len(n.ofVars)), Rows: make([]model.Row, len(n.ofRows))}
		for j, name := range n.ofVars {
			bare.Vars[j].Name = name
		}
		for i, name := range n.ofRows {
			bare.Rows[i].Name = name
		}
		n.vars, n.rows = bare.VarIndices(), bare.RowIndices()
	})
	return n.vars, n.rows
}

func lookUp(values []*big.Rat, index map[string]int, name string) *big.Rat {
	if k, found := index[name]; found && k < len(values) {
		return values[k]
	}
	return nil
}

// Value returns the value of the named variable, or nil if there is no such
// variable or no point.
func (r *Result) Value(name string) *big.Rat {
	vars, _ := r.names.indices()
	return lookUp(r.Values, vars, name)
}

// Dual returns the dual of the named row, or nil if there is no such row or no duals.
func (r *Result) Dual(name string) *big.Rat {
	_, rows := r.names.indices()
	return lookUp(r.Duals, rows, name)
}

// Point returns Values as package model takes them, as in m.Check(result.Point()).
func (r *Result) Point() []rational.Rat { return exactValues(r.Values) }
