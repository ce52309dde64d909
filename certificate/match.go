package certificate

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/linearform"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A certificate is about a model if some pairing of their variables makes the two
// problems the same. Names only suggest pairings: whichever one succeeds, it
// shows that the optima are equal. A variable left unpaired must be fixed by the
// certificate's own rows and is replaced by its value; that is how a certificate
// states the constant of an objective, for which VIPR has no place.

const unpaired = -1

// match checks that p is the model m. It reports whether p has the objective
// negated, as solvers that only minimise write it.
func (p *problem) match(m *model.Model) (negated bool, err error) {
	if m.HasConditions() { // the certificate must be about the form that we derive from m
		form := linearform.Of(m)
		if err := form.Obstacle(); err != nil {
			return false, invalid("the certificate is not about this model, which can have none: %v", err)
		}
		m = form.Model
	}
	var first error
	for _, pairing := range p.pairings(m) {
		c := comparison{problem: p, model: m, pairing: pairing}
		if err = c.run(); err == nil {
			return c.negated(), nil
		}
		first = cmp.Or(first, err)
	}
	if first == nil {
		first = fmt.Errorf("it has %d variables, and the model has %d", len(p.names), len(m.Vars))
	}
	return false, invalid("the certificate is not about this model: %v", first)
}

// pairings returns the plausible maps from p's variables onto m's, likeliest
// first: by name, by name after SCIP's prefix, and by position.
func (p *problem) pairings(m *model.Model) [][]int {
	if len(p.names) < len(m.Vars) {
		return nil
	}
	var found [][]int
	for _, prefix := range []string{"", "t_"} {
		if pairing := p.pairByName(m, prefix); pairing != nil {
			found = append(found, pairing)
		}
	}
	byPosition := slices.Repeat([]int{unpaired}, len(p.names))
	for j := range m.Vars {
		byPosition[j] = j
	}
	return slices.CompactFunc(append(found, byPosition), slices.Equal)
}

func (p *problem) pairByName(m *model.Model, prefix string) []int {
	waiting := make(map[string]int, len(m.Vars))
	for j := range m.Vars {
		waiting[prefix+m.VarName(j)] = j
	}
	pairing, paired := slices.Repeat([]int{unpaired}, len(p.names)), 0
	for k, name := range p.names {
		if j, ok := waiting[name]; ok {
			pairing[k] = j
			paired++
			delete(waiting, name)
		}
	}
	if paired < len(m.Vars) {
		return nil
	}
	return pairing
}

// comparison tests one pairing.
type comparison struct {
	*problem
	model   *model.Model
	pairing []int
	fixed   map[int32]rational.Rat // the value of each unpaired variable
}

func (c *comparison) negated() bool { return c.model.Maximize != (c.direction == atMost) }

func (c *comparison) run() error {
	if err := c.fixUnpaired(); err != nil {
		return err
	}
	for k, j := range c.pairing {
		if j != unpaired && c.integer[k] != c.model.Vars[j].Integer {
			return fmt.Errorf("variable %s is an integer in only one of them", c.model.VarName(j))
		}
	}
	if err := c.sameObjective(); err != nil {
		return err
	}
	return c.sameRows()
}

func (c *comparison) fixUnpaired() error {
	ranges := map[int32]interval{}
	for i := range c.rowNames {
		if r := c.rows.at(int32(i)); len(r.lhs.index) == 1 && c.pairing[r.lhs.index[0]] == unpaired {
			k := r.lhs.index[0]
			ranges[k] = ranges[k].intersect(sidesOf(r.sense, r.rhs).over(coefficient(r.lhs, 0)))
		}
	}
	c.fixed = map[int32]rational.Rat{}
	for k, j := range c.pairing {
		if j != unpaired {
			continue
		}
		r := ranges[int32(k)]
		if !r.lower.Finite || !r.lower.Equal(r.upper) || c.integer[k] && !r.lower.Value.IsInt() {
			return fmt.Errorf("its variable %s is not in the model, and is not a constant", shorten(c.names[k]))
		}
		c.fixed[int32(k)] = r.lower.Value
	}
	return nil
}

// translate returns f as terms in the model's variables plus a constant.
func (c *comparison) translate(f *form) (terms []model.Term, constant rational.Rat) {
	terms = make([]model.Term, 0, len(f.index))
	for place, k := range f.index {
		if j := c.pairing[k]; j != unpaired {
			terms = append(terms, model.Term{Var: j, Coef: coefficient(f, place)})
		} else {
			constant = constant.Add(coefficient(f, place).Mul(c.fixed[k]))
		}
	}
	return terms, constant
}

func coefficient(f *form, k int) rational.Rat {
	if f.large == nil && f.den == nil {
		return rational.Int(f.small[k])
	}
	return quotient(f.numerator(k, new(big.Int)), f.denominator())
}

func (c *comparison) sameObjective() error {
	sign, remark := rational.Int(1), ""
	if c.negated() {
		sign, remark = sign.Neg(), "one minimises and the other maximises, and after negation "
	}
	terms, constant := c.translate(c.objective)
	costs := make([]rational.Rat, len(c.model.Vars))
	for _, t := range terms {
		costs[t.Var] = t.Coef.Mul(sign)
	}
	for j, cost := range costs {
		if want := c.model.Vars[j].Cost; !cost.Equal(want) {
			return fmt.Errorf("%sits objective gives %s the cost %s, and the model's gives it %s",
				remark, c.model.VarName(j), brief(cost), brief(want))
		}
	}
	if constant = constant.Mul(sign); !constant.Equal(c.model.Constant) {
		return fmt.Errorf("%sits objective has the constant %s, and the model's has %s", remark, brief(constant), brief(c.model.Constant))
	}
	return nil
}

func (c *comparison) sameRows() error {
	both := conditions{vars: c.model.Vars, place: map[string]int{}}
	for j := range c.model.Vars {
		v := &c.model.Vars[j]
		both.add(inModel, -1, "variable "+c.model.VarName(j), []model.Term{{Var: j, Coef: rational.Int(1)}}, interval{v.Lower, v.Upper})
	}
	for i := range c.model.Rows {
		r := &c.model.Rows[i]
		both.add(inModel, i, "row "+c.model.RowName(i), slices.Clone(r.Terms), interval{r.Lower, r.Upper})
	}
	for i, name := range c.rowNames {
		r := c.rows.at(int32(i))
		terms, constant := c.translate(r.lhs)
		both.add(inCertificate, i, "its row "+shorten(name), terms, sidesOf(r.sense, r.rhs.Sub(constant)))
	}
	if differing := both.firstDifference(); differing != nil {
		return c.describe(differing, both.list)
	}
	return nil
}
