package portfolio

import (
	"context"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/trace"
	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/mip/lattice"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// share is a method's work: an advance once branch and cut has done the work of headStart, and so much for each 256
// units of branch and cut, early until that has done the work of the opening and late from then on.
type share struct{ advance, early, late int64 }

// plans gives the methods of each kind of piece. One without a late share does not run.
var plans = [kinds]struct {
	opening             int64
	search, probe, cuts share
}{
	keen: {opening: 500e6, search: share{60e6, 1024, 64}, probe: share{0, 512, 256}, cuts: share{0, 64, 2}},
	mild: {opening: 20e6, search: share{0, 128, 2}, probe: share{0, 128, 2}, cuts: share{0, 32, 1}},
	core: {search: share{late: 2}},
	rest: {search: share{late: 1}},
}

// runner is a method at work on a piece.
type runner struct {
	*effort.Task
	share
	name string // for the log
}

// engage starts the methods of a piece.
func (p *portfolio) engage(c *piece) {
	if c.Model == nil {
		return
	}
	plan := &plans[c.kind]
	start := func(name string, s share, method func(*piece, *effort.Meter)) {
		if s.late > 0 {
			c.runners = append(c.runners, runner{effort.Start(p.ctx, func(m *effort.Meter) { method(c, m) }), s, name})
		}
	}
	start("lattice search", plan.search, p.searchLattice)
	start("lattice probe", plan.probe, p.probe)
	start("cutting planes", plan.cuts, p.cut)
}

// run gives each method of c its turn, for the work of branch and cut between two
// counts. That is shared among some pieces.
func (c *piece) run(log *runlog.Log, from, to, pieces int64) {
	turning := min(max(from, plans[c.kind].opening), to)
	for _, r := range c.runners {
		if r.Ended() {
			continue
		}
		leave := log.Enter(r.name)
		work := (turning-from)/256*r.early + (to-turning)/256*r.late
		if from < headStart && to >= headStart {
			work += r.advance
		}
		r.Run(work / pieces)
		if leave(); c.verdict != nil {
			log.Notef("Portfolio", "%s decided a part with %d rows and %d variables", r.name, len(c.Rows), len(c.Vars))
			c.close()
		}
	}
}

func (c *piece) close() {
	for _, r := range c.runners {
		r.Close()
	}
}

func (p *portfolio) searchLattice(c *piece, meter *effort.Meter) {
	if c.kind != keen {
		// The search is dense. Its memory stays small beside the work that it waits for.
		n := int64(min(len(c.Vars), 1<<20)) // so that its cube fits
		meter.Await(n * n * n)
	}
	verdict := lattice.Solve(&c.Part, lattice.Options{Prove: p.scribe != nil, Node: p.countNode}, meter)
	c.verdict = &verdict
}

// probe looks for a point at the proven bound, and again whenever that has risen.
func (p *portfolio) probe(c *piece, meter *effort.Meter) {
	for {
		bound := p.boundOn(c)
		lattice.Probe(&c.Part, bound, meter)
		for !p.boundOn(c).Finite || p.boundOn(c).Equal(bound) {
			meter.Pause()
		}
	}
}

// boundOn returns the bound of branch and cut on the cost of c, if no other piece has a cost.
func (p *portfolio) boundOn(c *piece) model.Bound {
	if !p.last.Bound.Finite || !c.allCost {
		return model.Bound{}
	}
	bound := p.last.Bound.Value.Sub(p.model.Constant)
	if p.model.Maximize {
		bound = bound.Neg()
	}
	return model.At(bound)
}

// cut runs the paper's method. If that ends, it runs again to write the proof.
func (p *portfolio) cut(c *piece, meter *effort.Meter) {
	problem, err := cuts.Prepare(c.Model, cuts.Options{})
	if err != nil {
		return
	}
	result := problem.Solve(p.ctx, cuts.Control{Observe: func(s *cuts.Step) {
		rows, cols := s.Tableau.Size()
		sample := s.Tableau.At(rows-1, cols-1)
		bits := sample.Num().BitLen() + sample.Denom().BitLen()
		meter.Spend(5000 + int64(rows*cols)*effort.Product(bits))
	}})
	if c.Offer(result.Point); result.Status == cuts.Limit || (c.Point == nil) != (result.Status == cuts.Infeasible) {
		return
	}
	c.verdict = &lattice.Verdict{Unbounded: result.Status == cuts.Unbounded, Proof: proof.Lazy(func(w *proof.Scribe) proof.Line {
		prover := trace.NewProver(&view{w.Writer, c})
		problem.Solve(context.Background(), cuts.Control{Observe: prover.Observe})
		return proof.Line{Ref: prover.Conclusion}
	})}
}

// view writes the statements about a piece into the certificate of the whole model.
type view struct {
	w *vipr.Writer
	c *piece
}

func (v *view) VarLower(j int) vipr.Ref { return v.w.VarLower(v.c.Vars[j]) }
func (v *view) VarUpper(j int) vipr.Ref { return v.w.VarUpper(v.c.Vars[j]) }
func (v *view) RowLower(i int) vipr.Ref { return v.w.RowLower(v.c.Rows[i]) }
func (v *view) RowUpper(i int) vipr.Ref { return v.w.RowUpper(v.c.Rows[i]) }

func (v *view) inWhole(row vipr.Row) vipr.Row {
	row.Terms = v.c.AtLeast(row.Terms, row.Side).Terms
	return row
}

func (v *view) Assume(row vipr.Row) vipr.Ref { return v.w.Assume(v.inWhole(row)) }

func (v *view) Combine(row vipr.Row, sum []vipr.Multiplier) vipr.Ref {
	return v.w.Combine(v.inWhole(row), sum)
}

func (v *view) Round(row vipr.Row, sum []vipr.Multiplier) vipr.Ref {
	return v.w.Round(v.inWhole(row), sum)
}

func (v *view) Unsplit(row vipr.Row, first, firstAssumption, second, secondAssumption vipr.Ref) vipr.Ref {
	return v.w.Unsplit(v.inWhole(row), first, firstAssumption, second, secondAssumption)
}

func (v *view) Bound(value rational.Rat, sum []vipr.Multiplier) vipr.Ref {
	return v.w.Combine(v.c.AtLeast(v.c.cost(), value), sum)
}
