// Package portfolio gives other methods their turns beside branch and cut: the lattice
// search, a probe for a point at the bound, and the paper's cutting planes.
//
// Each works on a piece of the model, and gets a share of the work that branch and
// cut has counted. It goes on where its last turn ended, so nothing is done twice, and
// no turn is timed, so a run repeats itself.
package portfolio

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Solve is search.Solve with the portfolio. It sets options.Pause.
func Solve(ctx context.Context, m *model.Model, options search.Options, w *vipr.Writer) (*search.Result, error) {
	p := &portfolio{ctx: ctx, model: m, nodeLimit: options.NodeLimit, scribe: proof.NewScribe(w)}
	defer p.close()
	found, err := p.run(options, w)
	if err != nil {
		return nil, err
	}
	p.close()
	if found.Status != search.Detoured || !p.isAhead() {
		return found, nil
	}
	if options.Part != nil {
		options.Part.Tree = nil
	}
	found.Nodes += p.nodes
	switch {
	case p.refuted() != nil:
		*found = search.Result{Status: search.Infeasible, State: search.State{Counts: found.Counts}, Proof: p.prove(p.refuted())}
	case slices.ContainsFunc(p.pieces, func(c *piece) bool { return c.verdict != nil && c.verdict.Unbounded }):
		*found = search.Result{Status: search.OpenRay, State: search.State{Counts: found.Counts}, Point: p.point()}
	case p.hasDecided(isComponent):
		p.conclude(found)
	default:
		options.Spent, options.Start = found.Counts, found.Point
		return p.solveRemainder(options, w)
	}
	return found, nil
}

// portfolio is the methods beside one run of branch and cut.
type portfolio struct {
	ctx    context.Context // a portfolio lives for one call
	model  *model.Model
	scribe *proof.Scribe // nil without a certificate
	pieces []*piece

	last             search.Turn
	nodes, nodeLimit int64 // nodes counts those of the lattice search
}

// headStart is the work within which branch and cut settles most easy models. The pieces
// may count it as done before that begins.
const headStart = 32e6

// run is branch and cut with its pauses. Its presolve searches all components but the
// largest without one, so a keen piece among several takes its first turns before that.
func (p *portfolio) run(options search.Options, w *vipr.Writer) (*search.Result, error) {
	p.pieces, p.last.Counts = divide(p.model), options.Spent
	tangled := 0
	for _, c := range p.pieces {
		if p.engage(c); isComponent(c) && len(c.Rows) > 0 && len(c.Vars) > 1 {
			tangled++
		}
	}
	for work := int64(headStart / 16); work <= headStart && tangled > 1 && slices.ContainsFunc(p.pieces, isKeen); work *= 2 {
		if p.turn(search.Turn{Work: work, State: search.State{Counts: options.Spent}}).Stop {
			return &search.Result{Status: search.Detoured, State: search.State{Counts: options.Spent}, Point: options.Start}, nil
		}
	}
	ahead := p.last.Work
	options.Pause = func(turn search.Turn) search.Advice {
		turn.Work += ahead
		return p.turn(turn)
	}
	return search.Solve(p.ctx, p.model, options, w)
}

func (p *portfolio) close() {
	for _, c := range p.pieces {
		c.close()
	}
}

// turn is the pause of branch and cut.
func (p *portfolio) turn(turn search.Turn) search.Advice {
	before := p.last.Work
	p.last = turn
	var open [kinds]int64
	for _, c := range p.pieces {
		if c.verdict == nil {
			open[c.kind]++
		}
	}
	for _, c := range p.pieces {
		if c.verdict == nil && p.refuted() == nil {
			c.share(turn.Incumbent)
			c.run(runlog.From(p.ctx), before, turn.Work, open[c.kind])
		}
	}
	return search.Advice{Point: p.point(), Stop: p.isAhead()}
}

// isAhead reports that the pieces settle the model, or that those which branch and cut may
// never finish are out of its way, so that it should start again.
func (p *portfolio) isAhead() bool {
	return p.refuted() != nil || p.hasDecided(isComponent) || p.hasDecided(isKeen) || p.hasDecided(isEndless)
}

// countNode reports whether the node limit leaves room for one more.
func (p *portfolio) countNode() bool {
	if p.nodeLimit > 0 && p.last.Nodes+p.nodes >= p.nodeLimit {
		return false
	}
	p.nodes++
	return true
}

// hasDecided reports whether there are such pieces, and all have their verdict.
func (p *portfolio) hasDecided(such func(*piece) bool) bool {
	return slices.ContainsFunc(p.pieces, such) && !slices.ContainsFunc(p.pieces, func(c *piece) bool { return such(c) && c.verdict == nil })
}

func isComponent(c *piece) bool { return c.kind != core }
func isKeen(c *piece) bool      { return c.kind == keen }

// isEndless reports whether c has an unbounded integer.
func isEndless(c *piece) bool {
	return isComponent(c) && c.Model != nil &&
		slices.ContainsFunc(c.Model.Vars, func(v model.Var) bool { return v.Integer && (!v.Lower.Finite || !v.Upper.Finite) })
}

// refuted returns a piece that is infeasible, or nil.
func (p *portfolio) refuted() *piece {
	for _, c := range p.pieces {
		if c.verdict != nil && c.Point == nil {
			return c
		}
	}
	return nil
}

// point joins the best points of the pieces, or returns nil if one has none.
func (p *portfolio) point() []rational.Rat {
	point := make([]rational.Rat, len(p.model.Vars))
	for _, c := range p.pieces {
		if c.kind != core && !c.fill(point) {
			return nil
		}
	}
	return point
}

func (p *portfolio) prove(c *piece) vipr.Ref {
	if p.scribe == nil {
		return vipr.NoRef
	}
	return c.verdict.Proof.Line(p.scribe).Ref
}

// conclude adds up the optima of all the pieces.
func (p *portfolio) conclude(found *search.Result) {
	found.Status, found.Point = search.Optimal, p.point()
	found.Objective = model.At(p.model.Objective(found.Point))
	if found.Bound = found.Objective; p.scribe == nil {
		return
	}
	var bounds []vipr.Multiplier
	for _, c := range p.pieces {
		if len(c.cost()) > 0 {
			bounds = append(bounds, vipr.Multiplier{Row: p.prove(c), Weight: rational.Int(1)})
		}
	}
	found.Proof = p.scribe.Bound(found.Bound.Value, bounds)
}

// solveRemainder solves a relaxation in which all that is left of each decided piece is
// the bound on its cost. Any point of that is at least as good with the piece's own.
func (p *portfolio) solveRemainder(options search.Options, w *vipr.Writer) (*search.Result, error) {
	m := p.model.Clone()
	decided := slices.DeleteFunc(slices.Clone(p.pieces), func(c *piece) bool { return c.kind == core || c.verdict == nil })
	for _, c := range decided {
		for _, j := range c.Vars {
			m.Vars[j] = model.Var{Name: m.Vars[j].Name, Cost: m.Vars[j].Cost}
		}
		for _, i := range c.Rows {
			m.Rows[i] = model.Row{}
		}
		if cost := c.cost(); len(cost) > 0 {
			m.Rows = append(m.Rows, model.Row{Terms: c.AtLeast(cost, c.Value).Terms, Lower: model.At(c.Value)})
			if w != nil {
				w.AddRow(len(m.Rows)-1, p.prove(c))
			}
		}
	}
	complete := func(point []rational.Rat) ([]rational.Rat, model.Bound) {
		if point == nil {
			return nil, model.Bound{}
		}
		// A point from outside a part may beat a piece's own.
		if options.Part == nil || options.Part.Whole.Check(point) != nil {
			point = slices.Clone(point)
			for _, c := range decided {
				c.fill(point)
			}
		}
		return point, model.At(p.model.Objective(point))
	}
	if tell := options.Progress; tell != nil {
		options.Progress = func(s search.State) {
			s.Incumbent, s.Objective = complete(s.Incumbent)
			tell(s)
		}
	}
	if part := options.Part; part != nil {
		trade := part.Exchange
		part.Exchange = func(best []rational.Rat) search.Advice {
			best, _ = complete(best)
			return trade(best)
		}
	}
	found, err := Solve(p.ctx, m, options, w)
	if err == nil {
		found.Point, found.Objective = complete(found.Point)
	}
	return found, err
}
