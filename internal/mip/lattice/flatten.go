package lattice

import (
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
)

// flatten solves the equalities of r. In echelon form each gives the value of one
// column, which is then substituted, and the columns that are left run over all
// the solutions (Aardal, Hurkens and Lenstra, 2000). It returns r itself if that has
// no equality, and a refutation instead if an integer column gets a fraction.
func (s *search) flatten(r *region) (flat *region, refutation *proof.Step) {
	var places []int
	var forms [][]model.Term
	for i := range r.rows {
		if r.rows[i].IsEquality() {
			places, forms = append(places, i), append(forms, r.rows[i].Terms)
		}
	}
	if places == nil {
		return r, nil
	}
	c := s.newChange(r)
	steps := c.echelon(forms)
	r = c.region()
	fixed := make([]*row, len(r.columns))
	for _, at := range steps {
		alone := s.substitute(r, &r.rows[places[at.form]], fixed)
		value := s.normalise(r, &alone)
		if fixed[at.column] = &value; value.isEmpty() {
			return nil, s.crossed(&value)
		}
	}
	return s.fix(r, fixed), nil
}
