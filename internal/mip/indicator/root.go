package indicator

import (
	"context"

	"github.com/exactcut/exactcut/rational"
)

// Without its indicators the root knows nothing of why its switches cannot all be
// on. So it is solved in rounds (combinatorial Benders cuts; Codato and Fischetti,
// 2006): the switches of its optimum are refuted by clauses, which become rows.

// mostStalls is how many rounds in a row may leave the bound where it is.
const mostStalls = 6

func (t *tree) solveRoot(ctx context.Context, root *node) (children []*node, stopped bool, err error) {
	defer t.lp.addClauses()
	for stalls := 0; ; stalls++ {
		before := root.floor
		if children, stopped, err = t.solveLeaf(root); len(children) == 0 {
			return children, stopped, err
		}
		if !root.floor.Equal(before) {
			stalls = 0
		}
		known := t.learnt
		if err = t.refute(ctx, t.rejected); err != nil || t.ray != nil {
			return nil, false, err
		}
		switch {
		case t.beaten(root.floor) || !t.enter(root, t.objective):
			return nil, false, nil
		case ctx.Err() != nil || !t.options.Progress(t.result(root)) || !t.options.Node(t.lp.takePivots()):
			return nil, true, nil
		case stalls == mostStalls || t.learnt == known:
			return children, false, nil
		}
	}
}

// refute fixes the switches as in point. While that is infeasible, it learns why,
// and turns one switch of the clause. Where that ends, it looks for a better point.
func (t *tree) refute(ctx context.Context, point []rational.Rat) error {
	values, turned, blame := map[int]int{}, map[int]bool{}, map[literal]int{}
	for _, j := range t.switches {
		values[j] = point[j].Sign()
	}
	for _, clause := range t.clauses {
		for _, l := range clause {
			blame[l]++
		}
	}
	for {
		t.clear(t.objective)
		for _, j := range t.switches {
			t.assign(literalOf(j, values[j]), t.objective)
		}
		if _, _, verdict := t.lp.propose(t.objective); verdict != closes {
			_, _, err := t.solveLeaf(new(node))
			return err
		}
		known := t.learnt
		if _, err := t.lp.prove(ctx, t.objective); err != nil || t.learnt == known {
			return nil //nolint:nilerr // a cancellation is a limit, not a fault
		}
		worst := -1
		for _, l := range t.clauses[known%mostClauses] {
			if blame[l]++; !turned[l.variable()] && (worst < 0 || blame[l] > blame[literalOf(worst, values[worst])]) {
				worst = l.variable()
			}
		}
		if worst < 0 {
			return nil
		}
		values[worst], turned[worst] = 1-values[worst], true
	}
}
