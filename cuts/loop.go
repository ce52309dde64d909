package cuts

import (
	"cmp"
	"slices"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

// run is the cutting-plane loop on one tableau.
type run struct {
	*solver
	tableau   *tableau.Tableau
	numbers   arith.Matrix
	status    Status // Optimal stands for the optimum of the relaxation until the loop ends
	bounding  bool
	overtaken bool // another tableau settled the status
	family    Family
	added     int64 // cuts
	guard     guard
	table     tableauTable
	recipe    arith.Recipe
	search    *search
	step      Step
}

// start solves the relaxation of a form. bounding tells if z is the user's.
func (s *solver) start(form *standard.Form, bounding bool) *run {
	r := &run{solver: s, numbers: s.Numbers, family: s.options.Family}
	if r.numbers == nil {
		r.numbers = &arith.Exact{Interrupt: s.ctx.Err}
	}
	r.tableau, r.table.numbers = tableau.New(form, r.numbers), r.numbers
	r.tableau.AfterPivot = r.pivoted
	r.recipe.Integer = make([]bool, form.Columns+1)
	if err := cmp.Or(s.ctx.Err(), r.numbers.Err()); err != nil {
		r.stop(err)
		return r
	}
	if s.options.Rule == Best {
		r.search = newSearch(r.tableau)
	}
	r.notify(Step{Event: Started})
	if r.settle(r.tableau.Optimize()) {
		r.bounding = bounding
		r.notify(Step{Event: Solved})
	}
	return r
}

// loop adds cuts until the run ends, which it reports, or has had so many.
func (r *run) loop(pauseAt int64) (ended bool) {
	for ; pauseAt == 0 || r.result.Cuts < pauseAt; r.notify(Step{Event: Solved}) {
		r.dropSlackCuts()
		if r.findCandidates(); len(r.table.rows) == 0 {
			return true
		}
		if err := r.addCuts(); err != nil {
			r.stop(err)
			return true
		}
		if !r.settle(r.tableau.Reoptimize()) {
			return true
		}
	}
	return false
}

func (r *run) settle(status tableau.Status, err error) (optimal bool) {
	if err != nil {
		r.stop(err)
		return false
	}
	r.status = [...]Status{tableau.Optimal: Optimal, tableau.Infeasible: Infeasible, tableau.Unbounded: Unbounded}[status]
	return r.status == Optimal
}

func (r *run) stop(cause error) { r.status, r.result.Cause = Limit, cause }

func (r *run) pivoted(row, col int) error {
	r.result.Pivots++
	r.notify(Step{Event: Pivoted, Row: row, Col: col})
	if r.PivotLimit > 0 && r.result.Pivots >= r.PivotLimit {
		return ErrPivotLimit
	}
	return r.ctx.Err()
}

func (r *run) notify(step Step) {
	step.Tableau, step.Pivots, step.Cuts, step.Bounding = r.tableau, r.result.Pivots, r.result.Cuts, r.bounding
	r.step = step
	for _, observe := range [...]func(*Step){r.options.Observe, r.Observe} {
		if observe != nil {
			observe(&r.step)
		}
	}
}

func (r *run) end() {
	if r.overtaken {
		r.notify(Step{Event: Ended, Status: Limit})
	} else {
		r.notify(Step{Event: Ended, Status: r.status})
	}
}

func (r *run) dropSlackCuts() {
	rows, _ := r.tableau.Size()
	for i := rows - 1; i > 0; i-- {
		cut := int64(r.tableau.Basic(i).Cut)
		if recent := r.search != nil && cut > r.added-recentCuts; cut > 0 && !recent && r.numbers.Sign(i, 0) > 0 {
			r.notify(Step{Event: Dropping, Row: i})
			r.tableau.DropCut(i)
		}
	}
}

// findCandidates lists the fractional rows of integer variables in lexicographic
// order, the slacks of cuts aside, and notes the kind of each column.
func (r *run) findCandidates() {
	t := r.tableau
	rows, cols := t.Size()
	r.table.rows, r.table.cols = r.table.rows[:0], r.table.cols[:0]
	for i := range rows {
		if v := t.Basic(i); v.Integer && v.Cut == 0 && r.numbers.Fractional(i) {
			r.table.rows = append(r.table.rows, i)
		}
	}
	slices.SortFunc(r.table.rows, func(i, k int) int { return t.Basic(i).ID - t.Basic(k).ID })
	for j := 1; j < cols; j++ {
		if r.recipe.Integer[j] = t.Nonbasic(j).Integer; !t.Nonbasic(j).IsFixed() {
			r.table.cols = append(r.table.cols, j)
		}
	}
}

// addCuts adds the next cut, or the next round of them under the rule Best.
func (r *run) addCuts() error {
	guarded, err := r.consultGuard()
	if err != nil {
		return err
	}
	if guarded {
		r.result.Guarded++
		return r.addCut(Step{Reason: Guarded, Family: guardFamily(r.family)}, single(r.table.rows[0]))
	}
	if r.search == nil {
		chosen := r.table.choose(r.options.Rule, r.family, r.recipe.Integer)
		step := Step{Reason: chosen.reason, Family: r.family}
		if chosen.reason == Deepest {
			step.Col = r.table.cols[chosen.column]
		}
		return r.addCut(step, single(r.table.rows[chosen.index]))
	}
	for _, source := range r.search.round(r.table.rows, r.recipe.Integer, &formulas[r.family]) {
		if err := r.addCut(Step{Reason: Searched, Family: r.family}, source); err != nil {
			return err
		}
	}
	return nil
}

func single(row int) []arith.Multiple { return []arith.Multiple{{Row: row, Times: 1}} }

func (r *run) addCut(step Step, source []arith.Multiple) error {
	step.Event, step.Candidates, step.Recipe = Added, r.table.rows, &r.recipe
	r.recipe.Source = source
	var integer bool
	r.recipe.Formula, integer = step.Family.slack(r.options.LiteralSlack)
	step.Row = r.numbers.Len()
	r.tableau.AddCut(&r.recipe, integer)
	if err := r.numbers.Err(); err != nil {
		return err
	}
	r.result.Cuts++
	r.added++
	r.notify(step)
	if r.numbers.Sign(step.Row, 0) >= 0 {
		return ErrIdleCut
	}
	return nil
}

// point returns the current point. In floating point, integer variables are as
// near to integers as ε2 demands, and are rounded to them.
func (r *run) point() []rational.Rat {
	return r.tableau.Point(func(row int) rational.Rat {
		if r.tableau.Basic(row).Integer {
			return r.numbers.Floor(row)
		}
		return r.numbers.At(row, 0)
	})
}

func (r *run) bound() rational.Rat {
	if r.tableau.Basic(0).Integer {
		return r.numbers.Floor(0)
	}
	return r.numbers.At(0, 0)
}
