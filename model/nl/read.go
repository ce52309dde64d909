package nl

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// reader collects the segments of a file, which may come in any order.
type reader struct {
	scanner
	header header
	seen   map[segment]bool

	bounds, sides []model.Interval
	parts         []rowPart
	chosen        int // the objective to keep
	objective     form
	maximize      bool
	start         []model.Term
	suffixes      map[string][]model.Term // of variables
	defined       map[int]form
	clauses       []clause

	rowTerms, objectiveTerms, logicals int
}

// segment identifies a part of a file that may appear only once.
type segment struct {
	letter byte
	index  int32
}

type rowPart struct {
	row int
	form
}

func (r *reader) problem() (*Problem, error) {
	if head, _ := r.Binary().Peek(1); string(head) == "b" {
		r.raw = r.Binary()
	}
	r.readHeader()
	r.chooseObjective()
	for r.more() {
		r.segment(r.letter())
	}
	h := &r.header
	if len(r.bounds) < h.vars {
		r.failf("the variables' bounds are missing: the file is cut short, or MiniZinc wrote it for a model without constraints")
	}
	if len(r.sides) < h.rows || r.rowTerms < h.rowTerms || r.objectiveTerms < h.objectiveTerms ||
		r.logicals < h.logicals || h.objectives > 0 && !r.seen[segment{'O', int32(r.chosen)}] {
		r.failf("the file is cut short: it lacks some of what its header counts")
	}
	if r.err != nil {
		return nil, r.err
	}
	p := &Problem{Model: r.assemble(), header: r.header, objective: r.chosen}
	if len(r.start) > 0 {
		p.Start = make([]rational.Rat, h.vars)
		for _, t := range r.start {
			p.Start[t.Var] = t.Coef
		}
	}
	return p, r.err
}

func (r *reader) chooseObjective() {
	switch text, n := r.Options.Objective, r.header.objectives; {
	case text != "":
		number, err := strconv.Atoi(text)
		if r.chosen = number - 1; err != nil || number < 1 || number > n {
			r.failf("there is no objective %s: give its number, from 1 to %d", reading.Quote(text), n)
		}
	case n > 1:
		r.Warnf("the first of %d objectives is used; --objective-row N chooses another", n)
	}
}

func (r *reader) segment(letter byte) {
	h := &r.header
	numbered := func(thing string, size int) int { return r.once(letter, r.index(thing, size)) }
	switch letter {
	case 'C':
		r.parts = append(r.parts, rowPart{numbered("row", h.rows), r.expression(0)})
	case 'J':
		part := rowPart{numbered("row", h.rows), form{terms: r.terms("variable", h.vars, r.count())}}
		r.parts, r.rowTerms = append(r.parts, part), r.rowTerms+len(part.terms)
	case 'O':
		k, sense := numbered("objective", h.objectives), r.integer()
		if tree := r.expression(0); k == r.chosen {
			r.objective, r.maximize = r.objective.plus(tree), sense != 0
		}
	case 'G':
		k, terms := numbered("objective", h.objectives), r.terms("variable", h.vars, r.count())
		if r.objectiveTerms += len(terms); k == r.chosen {
			r.objective = r.objective.plus(form{terms: terms})
		}
	case 'V':
		r.define(numbered("variable", h.vars+h.definitions))
	case 'b':
		r.once(letter, 0)
		r.bounds = r.intervals(h.vars, reading.OfVariable)
	case 'r':
		r.once(letter, 0)
		r.sides = r.intervals(h.rows, reading.OfRow)
	case 'x':
		r.start = r.terms("variable", h.vars, r.count())
	case 'd': // a guess at the duals
		r.terms("row", h.rows, r.count())
	case 'k', 'K': // the lengths of the columns
		for n := r.count(); n > 0 && r.err == nil; n-- {
			r.line()
			r.count()
		}
	case 'S':
		r.suffix()
	case 'L':
		numbered("logical constraint", h.logicals)
		r.logicals++
		r.logical()
	case 'F':
		r.refuse("imported functions")
	default:
		r.failf("%q starts no segment of an .nl file", letter)
	}
}

func (r *reader) once(letter byte, index int) int {
	s := segment{letter, int32(index)}
	if r.seen[s] {
		r.failf("this %c segment repeats an earlier one", letter)
	}
	r.seen[s] = true
	return index
}

func (r *reader) finite() rational.Rat {
	x, err := r.Number(r.number())
	r.fail(err)
	return x
}

// terms reads n lines, each with an index and a number.
func (r *reader) terms(thing string, size, n int) []model.Term {
	const trusted = 1 << 10
	terms := make([]model.Term, 0, min(n, trusted))
	for len(terms) < n && r.err == nil {
		r.line()
		terms = append(terms, model.Term{Var: r.index(thing, size), Coef: r.finite()})
	}
	return terms
}

func (r *reader) define(j int) {
	if j < r.header.vars {
		r.failf("variable %d is a true variable, and cannot be defined", j)
	}
	n, _ := r.count(), r.integer() // and where it is used
	var f form
	for _, t := range r.terms("variable", r.header.vars+r.header.definitions, n) {
		f = f.plus(r.variable(t.Var).times(t.Coef))
	}
	f = f.plus(r.expression(0))
	r.defined[j] = form{reading.Tidy(f.terms), f.constant}
}

func (r *reader) intervals(n int, owner reading.Owner) (intervals []model.Interval) {
	bound := func(end reading.End) (b model.Bound) {
		limit, err := r.Limit(r.number())
		if r.fail(err); r.err == nil {
			b, err = r.Bound(limit, end, owner)
			r.fail(err)
		}
		return b
	}
	for len(intervals) < n && r.err == nil {
		var in model.Interval
		r.line()
		switch kind := r.letter(); kind {
		case '0':
			in.Lower, in.Upper = bound(reading.Lower), bound(reading.Upper)
		case '1':
			in.Upper = bound(reading.Upper)
		case '2':
			in.Lower = bound(reading.Lower)
		case '3':
		case '4':
			in.Lower = bound(reading.Both)
			in.Upper = in.Lower
		case '5':
			r.refuse("complementarity conditions")
		default:
			r.failf("%q is no kind of bound", kind)
		}
		intervals = append(reading.Grown(intervals), in)
	}
	return intervals
}

// suffix reads values that are attached to variables, rows, objectives or the
// problem. Only those that make special ordered sets change the model.
func (r *reader) suffix() {
	const ownerBits, ofVariables, realBit = 3, 0, 4
	kind, n, name := r.count(), r.count(), r.name()
	if kind&ownerBits != ofVariables || name != "sosno" && name != "ref" {
		name = ""
	}
	for ; n > 0 && r.err == nil; n-- {
		r.line()
		switch isReal := kind&realBit != 0; {
		case name == "" && (isReal || r.order == nil):
			r.integer()
			r.number()
		case name == "":
			r.integer()
			r.integer()
		case isReal || r.order == nil: // Pyomo calls its weights integers, whatever they are
			r.suffixes[name] = append(r.suffixes[name], model.Term{Var: r.index("variable", r.header.vars), Coef: r.finite()})
		default:
			r.suffixes[name] = append(r.suffixes[name], model.Term{Var: r.index("variable", r.header.vars), Coef: rational.Int(int64(r.integer()))})
		}
	}
}

// sets gathers the variables that have the same sosno: a positive one makes a set
// of type 1, and a negative one a set of type 2. Their refs are their weights.
func (r *reader) sets() (sets []model.Set) {
	weights, numbers := map[int]rational.Rat{}, map[int]rational.Rat{}
	for _, t := range r.suffixes["ref"] {
		weights[t.Var] = t.Coef
	}
	for _, t := range r.suffixes["sosno"] {
		numbers[t.Var] = t.Coef
	}
	vars := slices.Sorted(maps.Keys(numbers))
	slices.SortStableFunc(vars, func(a, b int) int { return numbers[a].Cmp(numbers[b]) })
	var members []model.Term
	for k, j := range vars {
		members = append(members, model.Term{Var: j, Coef: weights[j]})
		if k+1 < len(vars) && numbers[vars[k+1]].Equal(numbers[j]) {
			continue
		}
		if sign := numbers[j].Sign(); sign != 0 {
			sets = append(sets, r.OrderedSet("", (3-sign)/2, members))
		}
		members = nil
	}
	return sets
}

func (r *reader) assemble() *model.Model {
	m := &model.Model{Maximize: r.maximize, Constant: r.objective.constant, Sets: r.sets()}
	if sense := r.Options.Sense; sense != "" {
		m.Maximize = sense == dialect.Maximize
	}
	m.Vars, m.Rows = make([]model.Var, len(r.bounds)), make([]model.Row, len(r.sides))
	for j, in := range r.bounds {
		m.Vars[j] = model.Var{Name: fmt.Sprint("x", j+1), Lower: in.Lower, Upper: in.Upper}
	}
	r.header.markIntegers(m.Vars)
	for _, t := range reading.Tidy(r.objective.terms) {
		m.Vars[t.Var].Cost = t.Coef
	}
	bodies := make([]form, len(m.Rows))
	for _, part := range r.parts {
		bodies[part.row] = part.plus(bodies[part.row])
	}
	for i, body := range bodies {
		m.Rows[i] = body.row(r.sides[i])
	}
	r.addIndicators(m)
	return m
}

// row returns the row that keeps f within an interval.
func (f form) row(in model.Interval) model.Row {
	shift := func(b model.Bound) model.Bound {
		if b.Finite {
			b.Value = b.Value.Sub(f.constant)
		}
		return b
	}
	return model.Row{Terms: reading.Tidy(f.terms), Lower: shift(in.Lower), Upper: shift(in.Upper)}
}
