package simplex

import "math"

// unknownWeight marks a steepest-edge weight that has never been computed.
const unknownWeight = 0

func (lp *LP) rememberWeights() {
	for p, j := range lp.head {
		lp.weights[j] = lp.basics[p].Weight
	}
}

// dampWeights makes weights from another basis into guesses that err low. The
// update carries an error along for ever; a weight that is too low has its row
// chosen and is then corrected, but one that is too high is not.
func (lp *LP) dampWeights() {
	for p := range lp.basics {
		if b := &lp.basics[p]; b.Weight > 1 {
			b.Weight = math.Sqrt(b.Weight)
		} else {
			b.Weight = 1
		}
	}
}

// computeUnknownWeights computes the weights that are missing, as far as a
// budget of some factorizations' work goes. The rest start at 1, and are
// corrected when their row is chosen.
func (lp *LP) computeUnknownWeights() {
	budget := lp.factors.Work + int64(200*(len(lp.rows.Entries)+lp.m))
	for p := range lp.basics {
		if b := &lp.basics[p]; b.Weight == unknownWeight {
			b.Weight = 1
			if lp.factors.Work < budget {
				b.Weight = lp.computeInverseRow(p)
			}
		}
	}
}

// computeInverseRow computes row p of B⁻¹ and returns its weight.
func (lp *LP) computeInverseRow(p int) float64 {
	lp.inverseRow = lp.factors.InverseRow(p, lp.inverseRow)
	weight := 0.0
	for _, e := range lp.inverseRow {
		weight += e.Value * e.Value
	}
	if !(weight > smallestWeight) {
		return smallestWeight
	}
	return min(weight, math.MaxFloat64)
}
