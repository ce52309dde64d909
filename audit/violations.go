package audit

import (
	"cmp"
	"slices"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Kind is the sort of condition that a point violates.
type Kind string

// The conditions of a model.
const (
	Row         Kind = "row"
	Bound       Kind = "bound"
	Integrality Kind = "integrality"
	// Set is a member of a special ordered set that should be zero.
	Set            Kind = "sos"
	Indicator      Kind = "indicator"
	SemiContinuous Kind = "semi-continuous"
)

// Severity says how much it takes to account for a violation.
type Severity string

// The severities, from the mildest.
const (
	// WithinPrinting means that the digits which the file drops can explain it.
	WithinPrinting Severity = "printing"
	// WithinTolerance means that what they leave is within the tolerance.
	WithinTolerance Severity = "tolerance"
	// Beyond means that neither explains it.
	Beyond Severity = "beyond"
)

var severities = []Severity{WithinPrinting, WithinTolerance, Beyond}

// Violation is a condition that the point, exactly as written, fails.
type Violation struct {
	Kind Kind   `json:"kind"`
	Name string `json:"name"`
	// Value is the row's activity or the variable's value. Limit is the side or
	// bound that it passes, or the nearest integer.
	Value rational.Rat `json:"value"`
	Limit rational.Rat `json:"limit"`
	// Absolute is |Value − Limit|. Relative is that over the largest of 1, |Limit|
	// and any term of the row; for integrality the two are the same.
	Absolute rational.Rat `json:"absolute"`
	Relative rational.Rat `json:"relative"`
	Severity Severity     `json:"severity"`

	index  int          // of the row or variable
	excess rational.Rat // what printing leaves of Absolute
	size   float64      // Relative, for sorting without long products
}

var (
	one  = rational.Int(1)
	half = rational.New(1, 2)
	// doubleNoise is a few units in the last place of a double, relative to its
	// value. No tolerance can ask a floating-point solver for less.
	doubleNoise = rational.New(1, 1<<50)
)

// point is a solver's point with the uncertainty of each value.
type point struct {
	values, radii []rational.Rat
	// hidden is the fraction that printing may have taken from a whole value of
	// an integer variable.
	hidden []rational.Rat
}

// printedPoint narrows the interval of an integer variable to the integers in
// it. A printed 0 may hide 1e-9, but to count that as 0 is a use of the
// tolerance and no effect of printing.
func printedPoint(m *model.Model, numbers []claim.Number) point {
	count := len(numbers)
	p := point{make([]rational.Rat, count), make([]rational.Rat, count), make([]rational.Rat, count)}
	for j, n := range numbers {
		p.values[j], p.radii[j] = n.Value, n.Radius
		if m.Vars[j].Integer && n.Value.IsInt() {
			p.radii[j], p.hidden[j] = n.Radius.Floor(), n.Radius.Frac()
		}
	}
	return p
}

// integers returns the least and greatest integer that variable j may stand for.
func (p point) integers(j int) (low, high rational.Rat) {
	low, high = p.values[j].Sub(p.radii[j]).Ceil(), p.values[j].Add(p.radii[j]).Floor()
	if low.Cmp(high) > 0 {
		low = nearestInteger(p.values[j])
		return low, low
	}
	return low, high
}

// rounded returns p with each integer variable at its nearest integer.
func (p point) rounded(m *model.Model) point {
	r := point{slices.Clone(p.values), slices.Clone(p.radii), p.hidden}
	for j, x := range p.values {
		if m.Vars[j].Integer && !x.IsInt() {
			low, high := p.integers(j)
			r.values[j], r.radii[j] = nearestInteger(x), high.Sub(low)
		}
	}
	return r
}

// violations returns all that p violates, the worst first, in one pass over the model.
func violations(m *model.Model, p point, tolerance rational.Rat) []Violation {
	found := []Violation{}
	add := func(v Violation, radius, scale rational.Rat) {
		v.Absolute = v.Value.Sub(v.Limit).Abs()
		v.Relative, v.excess = v.Absolute.Quo(scale), v.Absolute.Sub(radius)
		switch v.size = v.Relative.Float64(); {
		case v.excess.Sign() <= 0:
			v.Severity = WithinPrinting
		case v.excess.Cmp(tolerance.Mul(scale)) <= 0,
			v.Kind == Row && v.excess.Cmp(p.leeway(m.Rows[v.index].Terms, tolerance)) <= 0:
			v.Severity = WithinTolerance
		default:
			v.Severity = Beyond
		}
		found = append(found, v)
	}
	for j, x := range p.values {
		v := &m.Vars[j]
		if limit, passed := passedLimit(x, v.Lower, v.Upper); passed {
			add(Violation{Kind: Bound, Name: m.VarName(j), Value: x, Limit: limit, index: j}, p.radii[j], magnitude(limit))
		}
		if v.Integer && !x.IsInt() {
			radius := p.radii[j]
			if !radius.IsZero() {
				radius = greater(radius, x.Abs().Mul(doubleNoise))
			}
			add(Violation{Kind: Integrality, Name: m.VarName(j), Value: x, Limit: nearestInteger(x), index: j}, radius, one)
		}
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		activity := r.Activity(p.values)
		if limit, passed := passedLimit(activity, r.Lower, r.Upper); passed {
			radius, largest := p.spread(r.Terms)
			add(Violation{Kind: Row, Name: m.RowName(i), Value: activity, Limit: limit, index: i},
				radius, greater(magnitude(limit), largest))
		}
	}
	violatedConditions(m, p, add)
	slices.SortStableFunc(found, func(a, b Violation) int {
		return cmp.Or(slices.Index(severities, b.Severity)-slices.Index(severities, a.Severity), cmp.Compare(b.size, a.size))
	})
	return found
}

// spread returns how far printing can move a sum of terms, and its largest term.
func (p point) spread(terms []model.Term) (radius, largest rational.Rat) {
	for _, t := range terms {
		weight := t.Coef.Abs()
		radius = radius.Add(weight.Mul(p.radii[t.Var]))
		largest = greater(largest, weight.Mul(p.values[t.Var].Abs()))
	}
	return radius, largest
}

// leeway returns how far hidden fractions within the tolerance can move a sum.
func (p point) leeway(terms []model.Term, tolerance rational.Rat) rational.Rat {
	var sum rational.Rat
	for _, t := range terms {
		sum = sum.Add(t.Coef.Abs().Mul(lesser(p.hidden[t.Var], tolerance)))
	}
	return sum
}

func worstSeverity(found []Violation) Severity {
	if len(found) == 0 {
		return ""
	}
	return found[0].Severity
}

func passedLimit(x rational.Rat, lower, upper model.Bound) (limit rational.Rat, passed bool) {
	if lower.Finite && x.Cmp(lower.Value) < 0 {
		return lower.Value, true
	}
	return upper.Value, upper.Finite && x.Cmp(upper.Value) > 0
}

func nearestInteger(x rational.Rat) rational.Rat { return x.Add(half).Floor() }

// magnitude is the scale of a relative measure: |x|, but at least 1.
func magnitude(x rational.Rat) rational.Rat { return greater(one, x.Abs()) }

func greater(x, y rational.Rat) rational.Rat {
	if x.Cmp(y) < 0 {
		return y
	}
	return x
}

func lesser(x, y rational.Rat) rational.Rat {
	if x.Cmp(y) > 0 {
		return y
	}
	return x
}
