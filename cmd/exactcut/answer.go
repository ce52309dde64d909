package main

import (
	"io"
	"math/big"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// answer is a result with the model that gives its numbers their names.
type answer struct {
	model *model.Model
	*exactcut.Result
}

// objective is nil for an unbounded model, whose point is only where the ray starts.
func (a answer) objective() *big.Rat {
	if a.Status == exactcut.Unbounded {
		return nil
	}
	return a.Objective
}

func (a answer) solution() *solfile.Solution {
	byVar := func(values []*big.Rat) []solfile.Entry { return named(values, a.model.VarName) }
	byRow := func(values []*big.Rat) []solfile.Entry { return named(values, a.model.RowName) }
	return &solfile.Solution{
		Status: string(a.Status), Objective: optional(a.objective()), Bound: optional(a.Bound),
		Values: byVar(a.Values), ReducedCosts: byVar(a.ReducedCosts), Ray: byVar(a.Ray),
		Duals: byRow(a.Duals), Farkas: byRow(a.Farkas),
	}
}

func (a answer) writeSolution(w io.Writer) error { return a.solution().Write(w) }

func named(values []*big.Rat, name func(int) string) []solfile.Entry {
	if values == nil {
		return nil
	}
	entries := make([]solfile.Entry, len(values))
	for k, value := range values {
		entries[k] = solfile.Entry{Name: name(k), Value: rational.FromBig(value)}
	}
	return entries
}

func optional(x *big.Rat) *rational.Rat {
	if x == nil {
		return nil
	}
	return new(rational.FromBig(x))
}
