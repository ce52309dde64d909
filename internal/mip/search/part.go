package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Part makes a run one of many, each on the same model with some further rows.
type Part struct {
	// Whole is the model without those rows. Any point of it may be the incumbent,
	// so the run proves only that the part holds none better.
	Whole *model.Model
	// Exchange is called between shifts with the incumbent or nil, which it must not change.
	Exchange func(best []rational.Rat) Advice
	// DepthFirst keeps the open nodes few, so that Tree loses no work. Without it, the
	// run ends as soon as its tree is worth cutting into Pieces.
	DepthFirst bool
	// Pieces is the most open boxes that Tree may have.
	Pieces int
	// Nodes, unless it is 0, is how many come before that at least. Otherwise the work decides.
	Nodes int64
	// Again says that an earlier run was stopped before it had a tree to save.
	Again bool
	// Lore is what the run above has learned. If Tree is set, it is replaced by this run's.
	Lore Lore

	// Tree is set if the run ends with open nodes below the root. The Result then has no bound.
	Tree []Box
}

// Box is a node of a tree that is listed in preorder. It is split, or it is a leaf.
type Box struct {
	// A split is followed by its side Terms ≤ Floor, and then by Terms ≥ Floor+1.
	// Assumed holds those two rows. The terms are over the model's variables.
	Terms   []model.Term
	Floor   rational.Rat
	Assumed [2]vipr.Ref

	// Open is positive for an open leaf, and guesses its work relative to that of the others.
	Open int
	// No point of a leaf has a smaller loss than Loss. Without one, a closed leaf is
	// empty and an open one unknown. Proof rests only on the splits above.
	Loss  model.Bound
	Proof vipr.Ref
}

func (p *Part) isOneOfMany() bool { return p != nil && p.DepthFirst }

// isSeeded reports that the run started with a point which a longer search has found.
func (s *solver) isSeeded() bool { return s.options.Part.isOneOfMany() && s.options.Start != nil }

// adjust gives one of many parts a cheaper start, since all pay for theirs and they share their
// points. Felling a tree could cost short sittings all their progress.
func (p *Part) adjust(full plan) plan {
	if p.isOneOfMany() {
		full.strongAllowance, full.dives = full.strongAllowance/5, 1
	}
	if p.isOneOfMany() || p != nil && p.Again {
		full.without |= felling
	}
	return full
}

// admits reports whether a suggested point may be the incumbent.
func (s *solver) admits(point []rational.Rat) bool {
	return s.options.Part != nil && s.options.Part.Whole.Check(point) == nil || s.model.Check(point) == nil
}

// allowFirstBranching lets a part branch once even if other searches have used up its
// nodes. It would otherwise have nothing to save, and the next run would fare the same.
func (s *solver) allowFirstBranching() {
	if o := &s.options; o.Part != nil && o.NodeLimit > 0 {
		o.NodeLimit = max(o.NodeLimit, s.counts.Nodes+1)
	}
}

// exchange lets a part trade points with the others when w visits, and reports whether it ends the run.
func (st *stage) exchange(w *worker) bool {
	if counts, _ := st.treeTotals(); st.options.Part == nil || st.options.Part.Exchange == nil || counts.Nodes == 0 {
		return false
	}
	var best []rational.Rat
	if st.best != nil {
		best = st.best.point
	}
	advice := st.options.Part.Exchange(best)
	st.suggest(&st.program.Objective, advice.Point)
	return advice.Stop || st.isRipe(w.cutoff())
}

// nextInDepth returns the child of a plunge or else the deepest open node, if the
// run is depth first. It leaves the paths that may be endless to nextNode.
func (w *worker) nextInDepth() *node {
	if !w.options.Part.isOneOfMany() {
		return nil
	}
	if n := w.next; n != nil && n.depth() < w.tierDepth() {
		w.next = nil
		return n
	}
	deepest := -1
	for k, n := range w.open {
		if n.depth() >= w.tierDepth() {
			return nil
		}
		if deepest < 0 || n.depth() > w.open[deepest].depth() {
			deepest = k
		}
	}
	if w.next != nil || deepest < 0 {
		return nil
	}
	for ; deepest > 0; deepest = (deepest - 1) / 2 { // sifting it to the top keeps the rest a heap
		w.open.swap(deepest, (deepest-1)/2)
	}
	return w.open.pop()
}

// crown is a fork with open nodes below it.
type crown struct {
	*fork
	below    [2]*crown // by side; nil where the side is closed or is an open node
	isOpen   [2]bool   // whether the side is an open node
	weight   [2]int    // a guess of the work on each side
	expanded bool
}

func (c *crown) total() int { return c.weight[lower] + c.weight[upper] }

// divide sets Part.Tree, and reports whether there was a tree to set it to.
func (st *stage) divide() bool {
	if st.options.Part == nil || len(st.workers) == 0 || st.isWithinGap(st.floor.loss, rational.Rat{}) {
		return false
	}
	top := st.crowns()
	if top == nil {
		return false
	}
	// The heaviest piece is cut in two until there are enough. The closed nodes
	// within a piece that stays whole will be solved again.
	var whole []*crown
	var descend func(*crown)
	descend = func(c *crown) {
		c.expanded = true
		for _, next := range c.below {
			if next != nil && min(next.weight[lower], next.weight[upper]) == 0 {
				descend(next)
			} else if next != nil {
				whole = append(whole, next)
			}
		}
	}
	descend(top)
	pieces := min(top.weight[lower], 1) + min(top.weight[upper], 1)
	for ; pieces < st.options.Part.Pieces && len(whole) > 0; pieces++ {
		heaviest := slices.MaxFunc(whole, func(a, b *crown) int { return a.total() - b.total() })
		whole = slices.DeleteFunc(whole, func(c *crown) bool { return c == heaviest })
		descend(heaviest)
	}
	st.options.Part.Tree = st.appendBoxes(nil, top, st.floor.verdict(st.scribe))
	return true
}

// crowns returns the root of the forks above the open nodes, or nil.
func (st *stage) crowns() (top *crown) {
	found, weigh := map[*fork]*crown{}, st.scales()
	st.eachOpen(func(n *node) {
		weight := weigh(n)
		var last *crown
		for f, side := n.from, n.side; f != nil; f, side = f.from, f.side {
			c := found[f]
			if c == nil {
				c = &crown{fork: f}
				found[f] = c
			}
			c.below[side], c.isOpen[side], c.weight[side] = last, last == nil, c.weight[side]+weight
			last, top = c, c
		}
	})
	return top
}

func (st *stage) appendBoxes(boxes []Box, c *crown, floor *verdict) []Box {
	at := st.program.BoundClaim(c.column, c.sides[upper].Exact().Value, lower).Expanded(&wide.Vector{})
	split := Box{Floor: at.Side, Assumed: [2]vipr.Ref{c.split.Down.Ref, c.split.Up.Ref}}
	for k, j := range at.Index {
		if at.Origin != nil {
			j = at.Origin[j]
		}
		split.Terms = append(split.Terms, model.Term{Var: int(j), Coef: at.Coef[k].Rat()})
	}
	boxes = append(boxes, split)
	for _, side := range slices.Backward(ends[:]) {
		switch next := c.below[side]; {
		case next != nil && next.expanded:
			boxes = st.appendBoxes(boxes, next, floor)
		case next != nil:
			boxes = append(boxes, st.leaf(st.boundOn(next.fork, floor), next.total()))
		case c.isOpen[side]:
			boxes = append(boxes, st.leaf(st.boundOn(c.fork, floor), c.weight[side]))
		default:
			boxes = append(boxes, st.leaf(c.closed, 0))
		}
	}
	return boxes
}

// boundOn returns the better of floor and the bound of f, or nil if there is neither.
func (st *stage) boundOn(f *fork, floor *verdict) *verdict {
	v := &verdict{loss: lossOf(st.program, f.bound)}
	if math.IsInf(f.bound, 0) || floor != nil && floor.loss.Value.Cmp(v.loss.Value) >= 0 {
		return floor
	}
	if w := st.workers[0]; w.scribe != nil {
		w.enter(f)
		v.line = w.box.WriteBound(w.scribe, f.dual, costOf(st.program, f.bound))
	}
	return v
}

// leaf frees a verdict of the cutoffs that it may have assumed.
func (st *stage) leaf(v *verdict, open int) Box {
	if v == nil {
		return Box{Open: max(open, 1)}
	}
	box := Box{Open: open, Loss: v.loss}
	if st.best != nil && (!v.loss.Finite || v.loss.Value.Cmp(st.best.loss) > 0) {
		box.Loss = model.At(st.best.loss)
	}
	// Discharging uses a ledger up, and may add to the solver's.
	for known := -1; st.scribe != nil && known < len(st.ledger.assumed); {
		known = len(st.ledger.assumed)
		spent := &ledger{assumed: slices.Clone(st.ledger.assumed)}
		box.Proof = spent.discharge(st.scribe, v.line, st.program.Flip(box.Loss.Value)).Ref
	}
	return box
}
