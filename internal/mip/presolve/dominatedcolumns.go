package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// A step of x1 dominates a step of x2 if it costs no more and does no worse for
// any side. Trading x2 for x1 then never hurts, so if x1 has no upper bound, or
// the rows imply it, x2 may sit at its lower bound l. As a relaxation, the form
// y = x1 + x2 - l takes the place of x1, which leaves x2 to dual fixing. The same
// goes for steps downwards.
//
// Without a certificate it is also enough that x2 is of no use once x1 is at its
// bound, as in covering problems.

// move is a column and the end towards which it steps.
type move int32

func moveOf(j int32, end program.End) move { return move(2*j + int32(end)) }
func (m move) column() int32               { return int32(m >> 1) }
func (m move) end() program.End            { return program.End(m & 1) }
func (m move) reversed() move              { return m ^ 1 }
func (m move) sign() wide.Int              { return one.Signed(m.end() == lower) }

type dominance struct {
	*reducer
	// harms hashes the sides that each move brings nearer to breaking.
	harms []uint64
	costs []float64
	// endless marks the moves that no bound of their own seems to stop.
	endless []bool
	// slot holds, for each row, one more than the position of the column in hand.
	slot    []int32
	victims map[move][]move
	hosts   []move
	role    []role
}

type role uint8

const (
	bystander role = iota
	hostingDown
	hostingUp
	victim
)

func (r *reducer) absorbDominatedColumns() {
	n := len(r.columns)
	d := dominance{
		reducer: r, harms: make([]uint64, 2*n), costs: make([]float64, 2*n), endless: make([]bool, 2*n),
		slot: make([]int32, len(r.rows)), victims: map[move][]move{}, role: make([]role, n),
	}
	for j := range r.liveColumns {
		d.survey(moveOf(j, lower))
		d.survey(moveOf(j, upper))
	}
	allowed := r.allow(40)
	for j := range r.liveColumns {
		for e := range r.constraints(j) {
			d.slot[e.row] = e.at + 1
		}
		for _, end := range ends {
			if allowed() {
				d.search(moveOf(j, end))
			}
		}
		for e := range r.constraints(j) {
			d.slot[e.row] = 0
		}
	}
	witnesses := make([]fact, len(d.hosts)) // found while the rows are fresh
	for k, host := range d.hosts {
		if e, found := r.witness(host.column(), host.end(), d.rounding(host)); found {
			witnesses[k] = sideOf(r.rows[e.row].Row, e.side(host.end()))
		}
	}
	for k, host := range d.hosts {
		d.trade(host, witnesses[k])
	}
}

func (d *dominance) survey(m move) {
	j := m.column()
	for e := range d.locking(j, m.end()) {
		d.harms[m] |= 1 << (mix(2*e.row+int32(e.side(m.end())), 0) >> 58)
	}
	d.costs[m], d.endless[m] = -m.end().Sign()*d.columns[j].cost.Float64(), d.looksImplied(j, m.end(), d.rounding(m))
}

// rounding returns by how much a witness may miss the bound at which m ends.
func (d *dominance) rounding(m move) float64 {
	if d.isInteger(m.column()) {
		return 0.999
	}
	return 0
}

// search looks for the moves that p dominates. They harm every side that p does.
func (d *dominance) search(p move) {
	var shortest *program.Row
	var side program.End
	for e := range d.locking(p.column(), p.end()) {
		if s := &d.rows[e.row]; shortest == nil || len(s.slots) < len(shortest.Index) {
			shortest, side = s.Row, e.side(p.end())
		}
	}
	if shortest == nil || shortest.Wild {
		return
	}
	d.work += int64(len(shortest.Index))
	for k, j := range shortest.Index {
		q := moveOf(j, side^program.EndOf(shortest.Value[k] < 0))
		if d.harms[p]&^d.harms[q] != 0 || d.harms[q.reversed()]&^d.harms[p.reversed()] != 0 || d.costs[p] > d.costs[q] || j == p.column() {
			continue
		}
		if d.role[p.column()] == victim {
			return
		}
		if d.role[j] != victim && (d.canHost(p, q) || d.canHost(q.reversed(), p.reversed())) && d.dominates(p, q) && !d.enlist(p, q) {
			d.enlist(q.reversed(), p.reversed())
		}
	}
}

// canHost reports whether it would be of use that p dominates q.
func (d *dominance) canHost(p, q move) bool {
	x1, x2 := p.column(), q.column()
	return (d.endless[p] || !d.program.Proving && d.costAllows(x2, q.end().Other())) &&
		d.role[x2] == bystander && (d.role[x1] == bystander || d.role[x1] == hostingDown+role(p.end())) &&
		(d.isInteger(x2) || !d.isInteger(x1)) && d.bound(x2, q.end().Other()).Finite
}

// dominates needs the slots of p's column.
func (d *dominance) dominates(p, q move) bool {
	harmed := int32(0)
	for e := range d.constraints(q.column()) {
		var own wide.Int
		row := d.rows[e.row].Row
		if slot := d.slot[e.row]; slot > 0 {
			own = row.Coef[slot-1].Signed(p.end() == lower)
		}
		order := own.Cmp(row.Coef[e.at].Signed(q.end() == lower))
		if order != 0 && row.Sides[program.EndOf(order > 0)].Finite {
			return false
		}
		if !own.IsZero() && row.Sides[program.EndOf(own.Sign() > 0)].Finite {
			harmed++
		}
	}
	cost := func(m move) rational.Rat { return d.columns[m.column()].cost.Mul(m.sign().Rat()) }
	return harmed == d.columns[p.column()].locks[p.end()] && cost(p).Cmp(cost(q)) <= 0
}

// enlist makes use of p dominating q, if it can.
func (d *dominance) enlist(p, q move) bool {
	x2, rest := q.column(), q.end().Other()
	switch {
	case !d.canHost(p, q):
		return false
	case d.endless[p]:
		if d.victims[p] == nil {
			d.hosts = append(d.hosts, p)
		}
		d.victims[p], d.role[p.column()] = append(d.victims[p], q), hostingDown+role(p.end())
	case d.isNeedless(p, q):
		d.decree(x2, q.end(), d.bound(x2, rest).Value)
	default:
		return false
	}
	d.role[x2] = victim
	return true
}

// isNeedless reports whether all sides that q helps are redundant once p has reached its bound.
func (d *dominance) isNeedless(p, q move) bool {
	top := d.boundFact(p.column(), p.end())
	top.end = p.end().Other()
	s := supposition{reducer: d.reducer}
	s.suppose(top)
	defer s.retract()
	for e := range d.locking(q.column(), q.end().Other()) {
		if !d.isRedundant(d.rows[e.row].Row, e.side(q.end().Other())) {
			return false
		}
	}
	return true
}

// trade gives the host's place to a form that takes in its victims. The witness
// must bound that form as tightly as the host was.
func (d *dominance) trade(host move, witness fact) {
	x1 := host.column()
	index, coef := []int32{x1}, []wide.Int{one}
	var rests wide.Sum
	for _, q := range d.victims[host] {
		k := q.sign().Mul(host.sign())
		index, coef = append(index, q.column()), append(coef, k)
		rests.Add(k, d.bound(q.column(), q.end().Other()).Value)
	}
	top := fact{end: host.end()}
	if d.bound(x1, host.end()).Finite {
		if !witness.Finite {
			return
		}
		size := witness.coef[slices.Index(witness.index, x1)].Abs()
		top = d.normal(d.infer(index, scaled(coef, size), host.end(), part{witness, one}))
		if top.Value = top.Value.Sub(rests.Value()); isTighter(d.bound(x1, host.end()).Bound, top.Bound, host.end()) {
			return
		}
	}
	y, identity := d.define(index, coef, rests.Value().Neg(), d.isInteger(x1))
	top.index, top.coef = []int32{y}, unitCoef // in the model's variables it is the same row
	d.narrow(top)
	rest := d.eliminate(identity, 0)
	rest.DropSide(host.end().Other())
	d.add(rest)
	for _, q := range d.victims[host] {
		d.retire(q.column(), q.end().Other())
	}
}
