package presolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Probing tries both values of a binary column and propagates. A value that ends
// in a conflict is denied, and a bound that both values imply holds outright.

const (
	// The work of probing, in coefficients visited, starts at probeWork and grows
	// by probeReward with each success, up to mostProbeWork.
	probeWork     = 3e6
	probeReward   = 3e5
	mostProbeWork = 2e7
	// probePatience is the number of fruitless probes in a row that ends it.
	probePatience = 500
)

// Probe tightens d, whose rows must be watched. It returns a conflict in the
// box if it finds one.
func Probe(ctx context.Context, d *domain.Domain, s *proof.Scribe) *domain.Conflict {
	if conflict := d.Propagate(); conflict != nil {
		return conflict
	}
	var order []int32
	for j := range d.Program.Columns {
		if isBinary(d, int32(j)) {
			order = append(order, int32(j))
		}
	}
	degree := func(j int32) int { return d.Degree(j, lower) + d.Degree(j, upper) }
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(degree(b), degree(a)) })
	budget, ceiling, fruitless := d.Work+probeWork, d.Work+mostProbeWork, 0
	p := prober{box: d, scribe: s, reached: make([][2]int32, len(d.Box))}
	for _, j := range order {
		if d.Work > min(budget, ceiling) || fruitless > probePatience || ctx.Err() != nil {
			break
		}
		if !isBinary(d, j) {
			continue
		}
		fruitless++
		for _, c := range p.probeCheaply(j) {
			d.Apply(c)
			budget, fruitless = budget+probeReward, 0
		}
		if conflict := d.Propagate(); conflict != nil {
			return conflict
		}
	}
	return nil
}

func isBinary(d *domain.Domain, j int32) bool {
	return d.Program.Columns[j].Integer && d.Box[j][upper]-d.Box[j][lower] == 1
}

type prober struct {
	box     *domain.Domain
	scribe  *proof.Scribe
	implied [2][]domain.Change
	reached [][2]int32 // one more than the position of each bound in implied[upper]
}

// probeCheaply keeps reasons only for a probe that succeeds, by repeating it.
func (p *prober) probeCheaply(j int32) []domain.Change {
	d := p.box
	if !d.Proving {
		return p.probe(j)
	}
	work := d.Work
	d.Proving = false
	found := p.probe(j)
	if d.Proving = true; len(found) == 0 {
		return nil
	}
	d.Work = work // a certificate must not change the course of the search
	return p.probe(j)
}

// probe returns the changes that the two values of column j prove.
func (p *prober) probe(j int32) []domain.Change {
	d, mark := p.box, p.box.Mark()
	floor, _ := rational.FromFloat(d.Box[j][lower])
	q := d.Disjoin(j, floor)
	for _, end := range ends {
		d.Apply(q.Side(end))
		if conflict := d.Propagate(); conflict != nil {
			denied := d.Deny(p.scribe, q, end, conflict)
			d.Backtrack(mark)
			return []domain.Change{denied}
		}
		p.implied[end] = d.Since(p.implied[end][:0], mark)
		d.Backtrack(mark)
	}
	down, up := p.implied[upper], p.implied[lower]
	for k, c := range down {
		p.reached[c.Column][c.End] = int32(k + 1)
	}
	var common []domain.Change
	for _, c := range up {
		if k := p.reached[c.Column][c.End]; k > 0 && d.Program.Columns[c.Column].Integer {
			common = append(common, d.Common(p.scribe, q, down, up, weaker(c, down[k-1])))
		}
	}
	for _, c := range down {
		p.reached[c.Column][c.End] = 0
	}
	return common
}

func weaker(a, b domain.Change) domain.Change {
	if (a.Value < b.Value) == (a.End == program.Lower) {
		return a
	}
	return b
}
