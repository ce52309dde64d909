package heuristic

import "math"

// account is the history of one variant of a heuristic.
type account struct {
	tries, successes int
	spent            int64
}

func (a *account) record(succeeded bool, work int64) {
	if a.tries, a.spent = a.tries+1, a.spent+work; succeeded {
		a.successes++
	}
}

// ledger shares work among variants, and gives more to those that succeed.
type ledger []account

// next returns the usable variant whose turn it is.
func (l ledger) next(usable func(variant int) bool) (variant int) {
	least := math.Inf(1)
	for k, a := range l {
		if debt := float64(a.spent) / float64(1+2*a.successes); debt < least && usable(k) {
			variant, least = k, debt
		}
	}
	return variant
}
