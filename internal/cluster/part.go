package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// part is the model with one side of some splits.
type part struct {
	id   string
	rows []model.Row
	// from is the part that left it open, and lore what that run had learned.
	from string
	lore search.Lore
}

func (f *Folder) root() part {
	return part{id: digest(fmt.Appendf(nil, "%s %t", f.Digest, f.Proofs))[:nameLength]}
}

// side returns the part of p on side 0 or 1 of a split.
func (p part) side(split *box, side int) part {
	row := model.Row{Terms: split.Terms, Upper: model.At(split.Floor)}
	if side == 1 {
		row = model.Row{Terms: split.Terms, Lower: model.At(split.Floor.Add(rational.Int(1)))}
	}
	name := fmt.Appendf(nil, "%s %d %s", p.id, side, split.Floor)
	for _, t := range split.Terms {
		name = fmt.Appendf(name, " %d %s", t.Var, t.Coef)
	}
	return part{id: digest(name)[:nameLength], rows: append(slices.Clip(p.rows), row)}
}

func (p part) of(whole *model.Model) *model.Model {
	m := *whole
	m.Rows = slices.Concat(whole.Rows, p.rows)
	return &m
}

// box is a node of a record's tree, which is stored in preorder.
type box struct {
	// A split has the sides Terms ≤ Floor and Terms ≥ Floor+1, which the steps Assumed state.
	Terms   []model.Term `json:"terms,omitempty"`
	Floor   rational.Rat `json:"floor,omitzero"`
	Assumed [2]vipr.Ref  `json:"assumed,omitzero"`

	// Open is positive for an open leaf, and guesses how much work it holds.
	Open int `json:"open,omitempty"`
	// No point of a leaf has a smaller loss than Loss, as the step Proof shows.
	// Without one, a closed leaf is empty and an open one unknown.
	Loss  *rational.Rat `json:"loss,omitempty"`
	Proof vipr.Ref      `json:"proof,omitempty"`

	sides [2]*box
}

func (b *box) isSplit() bool { return len(b.Terms) > 0 }

func (b *box) bound() bound {
	switch {
	case b.Loss != nil:
		return bound{kind: finite, loss: *b.Loss}
	case b.Open > 0:
		return bound{kind: unknown}
	}
	return bound{kind: empty}
}

// link joins the first tree of a list in preorder, and returns the rest of the list.
func link(boxes []box, m *model.Model) (rest []box, err error) {
	if len(boxes) == 0 {
		return nil, errors.New("its tree is cut short")
	}
	b, rest := &boxes[0], boxes[1:]
	if !b.isSplit() {
		return rest, nil
	}
	seen := map[int]bool{}
	for _, t := range b.Terms {
		if t.Var < 0 || t.Var >= len(m.Vars) || seen[t.Var] || !m.Vars[t.Var].Integer || !t.Coef.IsInt() || !b.Floor.IsInt() {
			return nil, errors.New("it splits on something that is no integer")
		}
		seen[t.Var] = true
	}
	for side := range b.sides {
		next := rest
		if rest, err = link(next, m); err != nil {
			return nil, err
		}
		b.sides[side] = &next[0]
	}
	return rest, nil
}

// piece is an open leaf as a part.
type piece struct {
	part
	leaf *box
}

// pieces returns the open leaves below b, which is the box of p: the heaviest
// first, so that no long one is left for the end, and then the most promising.
func pieces(p part, b *box) (open []piece) {
	var visit func(part, *box)
	visit = func(p part, b *box) {
		if b.isSplit() {
			visit(p.side(b, 0), b.sides[0])
			visit(p.side(b, 1), b.sides[1])
		} else if b.Open > 0 {
			open = append(open, piece{p, b})
		}
	}
	visit(p, b)
	slices.SortStableFunc(open, func(a, b piece) int { return cmp.Or(b.leaf.Open-a.leaf.Open, a.leaf.bound().cmp(b.leaf.bound())) })
	return open
}

// bound is a lower bound on the loss within a part. Its zero value says nothing.
type bound struct {
	kind boundKind
	loss rational.Rat
}

type boundKind uint8

const (
	unknown boundKind = iota
	finite
	empty
)

func (a bound) cmp(b bound) int { return cmp.Or(cmp.Compare(a.kind, b.kind), a.loss.Cmp(b.loss)) }

func least(a, b bound) bound {
	if b.cmp(a) < 0 {
		return b
	}
	return a
}
