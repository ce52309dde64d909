package presolve

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/model"
)

// A step of x1 dominates a step of x2 if it costs no more and does no worse for
// any side. Trading x2 for x1 then never hurts, so if x1 has no upper bound, or
// the rows imply it, x2 may sit at its lower bound l. For a certificate, the form
// y = x1 + x2 - l takes the place of x1, which leaves x2 to dual fixing. The same
// goes for steps downwards.
//
// Without a certificate it is also enough that x2 is of no use once x1 is at its
// bound, as in covering problems.

// trader acts on the pairs of moves that dominance finds.
type trader struct {
	*reducer
	// endless holds, for each move, whether no bound of its own stops it.
	endless []answer
	// witnesses holds the sides that imply those bounds, and slacks their exact slack.
	witnesses map[move]rowSide
	slacks    map[rowSide]model.Bound
	// For a certificate, each host takes in its victims at the end.
	hosts   []move
	victims map[move][]move
	role    []role
}

type answer uint8

const (
	unknown answer = iota
	no
	yes
)

type rowSide struct {
	row int32
	end program.End
}

type role uint8

const (
	bystander role = iota
	hostingDown
	hostingUp
	victim
)

func hosting(m move) role { return hostingDown + role(m.end()) }

func (r *reducer) absorbDominatedColumns() {
	n := len(r.columns)
	t := &trader{
		reducer: r, endless: make([]answer, 2*n), witnesses: map[move]rowSide{}, slacks: map[rowSide]model.Bound{},
		victims: map[move][]move{}, role: make([]role, n),
	}
	t.findDominance()
	// A host's bound is dropped, so no witness may rest on one.
	circular := map[rowSide]bool{}
	for side := range t.slacks {
		row := r.rows[side.row].Row
		for k, j := range row.Index {
			if t.role[j] == hosting(moveOf(j, towards(row.Coef[k], side.end.Other()))) {
				circular[side] = true
			}
		}
	}
	for _, host := range t.hosts {
		if side, needed := t.witnesses[host]; !needed || !circular[side] {
			t.trade(host)
		}
	}
}

// isEndless reports whether m has no bound, or one that a row implies after rounding.
func (t *trader) isEndless(m move) bool {
	if t.endless[m] == unknown {
		if t.endless[m] = no; !t.bound(m.column(), m.end()).Finite || t.findWitness(m) {
			t.endless[m] = yes
		}
	}
	return t.endless[m] == yes
}

func (t *trader) findWitness(m move) bool {
	j, end, rounding := m.column(), m.end(), 0.0
	if t.isInteger(j) {
		rounding = 0.999
	}
	e, found := t.witness(j, end, rounding)
	if !found {
		return false
	}
	side, row, anchor := rowSide{e.row, e.side(end)}, t.rows[e.row].Row, t.bound(j, end.Other())
	slack, known := t.slacks[side]
	if !known {
		slack = t.extent(row.Index, row.Coef, side.end.Other())
		slack.Value = program.Oriented(slack.Value.Sub(row.Sides[side.end].Value), side.end)
		t.slacks[side] = slack
	}
	limit := anchor.Value.Sub(program.Oriented(slack.Value.Quo(t.coef(e).Abs().Rat()), end))
	if t.isInteger(j) {
		limit = program.Inward(limit, end)
	}
	t.witnesses[m] = side
	return slack.Finite && !isTighter(t.bound(j, end).Bound, model.At(limit), end)
}

// canHost reports whether it would be of use that p dominates q.
func (t *trader) canHost(p, q move) bool {
	x1, x2 := p.column(), q.column()
	return t.role[x2] == bystander && (t.role[x1] == bystander || t.role[x1] == hosting(p)) &&
		(t.isInteger(x2) || !t.isInteger(x1)) && t.bound(x2, q.end().Other()).Finite &&
		(t.isEndless(p) || !t.program.Proving && t.costAllows(x2, q.end().Other()))
}

// enlist makes use of p dominating q, if it can.
func (t *trader) enlist(p, q move) bool {
	if !t.canHost(p, q) || !t.isEndless(p) && !t.isNeedless(p, q) {
		return false
	}
	if t.role[q.column()] = victim; t.victims[p] == nil {
		t.hosts = append(t.hosts, p)
	}
	t.victims[p] = append(t.victims[p], q)
	if t.program.Proving {
		t.role[p.column()] = hosting(p)
	}
	return true
}

// isNeedless reports whether all sides that q helps are redundant once p has reached its bound.
func (t *trader) isNeedless(p, q move) bool {
	top := t.boundFact(p.column(), p.end())
	top.end = p.end().Other()
	s := supposition{reducer: t.reducer}
	s.suppose(top)
	defer s.retract()
	for e := range t.locking(q.column(), q.end().Other()) {
		s, side := &t.rows[e.row], e.side(q.end().Other())
		if a := &s.activity; a.shortfall[side] > a.widest+a.blur || !t.isRedundant(s.Row, side) {
			return false
		}
	}
	return true
}

// trade removes the victims of a host. Without a certificate their bounds meet, in
// any order, since each trade is still possible after those found before it.
func (t *trader) trade(host move) {
	index, coef := []int32{host.column()}, []wide.Int{one}
	var rests wide.Sum
	for _, q := range t.victims[host] {
		k, rest := q.sign().Mul(host.sign()), t.bound(q.column(), q.end().Other()).Value
		index, coef = append(index, q.column()), append(coef, k)
		if rests.Add(k, rest); !t.program.Proving {
			t.decree(q.column(), q.end(), rest)
		}
	}
	if !t.program.Proving {
		return
	}
	_, identity := t.define(index, coef, rests.Value().Neg(), t.isInteger(host.column()))
	t.add(withoutSide(t.eliminate(identity, 0), host.end().Other()))
	for _, q := range t.victims[host] {
		t.retire(q.column(), q.end().Other())
	}
}
