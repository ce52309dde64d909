package indicator

import (
	"errors"
	"slices"

	"github.com/exactcut/exactcut/internal/linearform"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// solveLeaf solves a node with its integers, but without the indicators that are
// still open. The fixed switches and the best point so far may prove new big-Ms.
func (t *tree) solveLeaf(n *node) (children []*node, stopped bool, err error) {
	fixed := *t.form.Model
	fixed.Vars = slices.Clone(fixed.Vars)
	for _, l := range t.trail {
		value := model.At(rational.Int(int64(l.value())))
		fixed.Vars[l.variable()].Lower, fixed.Vars[l.variable()].Upper = value, value
	}
	if fixed.Rows = slices.Concat(fixed.Rows, t.clauseRows()); t.bestLoss.Finite {
		fixed.Rows = append(fixed.Rows, t.cutoffRow())
	}
	leaf := linearform.Of(&fixed).Model
	open := leaf.Indicators
	leaf.Indicators = nil
	found, err := t.options.Linear(leaf)
	if err != nil || found.Status == Infeasible {
		return nil, false, err
	}
	feasible := t.offer(found.Point)
	if found.Bound.Finite {
		n.floor = higher(n.floor, model.At(t.signed(found.Bound.Value)))
	}
	if found.Status == Stopped || found.Status == Optimal && (feasible || t.beaten(n.floor)) {
		return nil, found.Status == Stopped, nil
	}
	if in := mostViolated(open, found.Point, found.Ray); in != nil {
		t.rejected = found.Point
		return t.split(n, literalOf(in.Var, in.Value)), false, nil
	}
	if found.Status != Unbounded || !feasible {
		return nil, false, errors.New("internal fault, please report it: a point of the linear form is infeasible")
	}
	t.best, t.ray = found.Point, found.Ray
	return nil, false, nil
}

// mostViolated returns an indicator that fails at the point or far along the ray, if any.
func mostViolated(open []model.Indicator, point, ray []rational.Rat) (worst *model.Indicator) {
	var most rational.Rat
	for k := range open {
		in := &open[k]
		if !in.IsOn(point) {
			continue
		}
		if ray != nil {
			if rate := in.Activity(ray).Sign(); rate < 0 && in.Lower.Finite || rate > 0 && in.Upper.Finite {
				return in
			}
		}
		activity := in.Activity(point)
		if excess := in.Lower.Value.Sub(activity); in.Lower.Finite && excess.Cmp(most) > 0 {
			worst, most = in, excess
		}
		if excess := activity.Sub(in.Upper.Value); in.Upper.Finite && excess.Cmp(most) > 0 {
			worst, most = in, excess
		}
	}
	return worst
}
