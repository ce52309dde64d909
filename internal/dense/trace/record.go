package trace

import (
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A page can show no more than this, and a long run must not fill the memory.
const (
	maxBounds = 4096
	maxCuts   = 200
)

// Record is the course of a run, for a picture. Pass its Observe method as the
// observer of [cuts.Options].
type Record struct {
	// Bounds holds the objective of the relaxation after each pivot, from the end
	// of the first LP. A long run is thinned out evenly, but keeps its last.
	Bounds []Bound
	// Cuts holds the first 200 cuts.
	Cuts []Cut

	translator
	halvings int
}

// Bound is the objective of the relaxation at some moment.
type Bound struct {
	Pivots, Cuts int64
	Value        rational.Rat
}

// Cut is a cut in the user's variables.
type Cut struct {
	Number, Pivots int64
	Row            model.Row      // with one side, and coprime integer coefficients
	Text           string         // Row, as "2 x - y <= 3"
	Source         string         // the name of the source row
	Guarded        bool           // whether the termination guard chose it
	Vertex         []rational.Rat // the point that it cuts off
}

// Observe takes in a step.
func (r *Record) Observe(s *cuts.Step) {
	if s.Bounding && (s.Event == cuts.Pivoted || s.Event == cuts.Solved && len(r.Bounds) == 0) {
		r.addBound(Bound{s.Pivots, s.Cuts, s.Bound().Value})
	}
	if s.Cuts > maxCuts {
		return
	}
	if r.follow(s); s.Event == cuts.Added {
		row := r.slacks[s.Tableau.Basic(s.Row)].Inequality()
		r.Cuts = append(r.Cuts, Cut{
			Number: s.Cuts, Pivots: s.Pivots, Row: row, Text: standard.Text(s.Tableau.Form().Model, row),
			Source: s.Source(), Guarded: s.Reason == cuts.Guarded, Vertex: vertex(s.Tableau),
		})
	}
}

func (r *Record) addBound(b Bound) {
	if n := len(r.Bounds); n >= 2 && r.Bounds[n-1].Pivots-r.Bounds[n-2].Pivots < 1<<r.halvings {
		r.Bounds[n-1] = b
		return
	}
	if len(r.Bounds) == maxBounds {
		for k := range maxBounds / 2 {
			r.Bounds[k] = r.Bounds[2*k]
		}
		r.Bounds, r.halvings = r.Bounds[:maxBounds/2], r.halvings+1
	}
	r.Bounds = append(r.Bounds, b)
}
