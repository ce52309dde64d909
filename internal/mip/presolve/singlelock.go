package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// If only one side stops a column from moving the way that its cost allows, and
// that side also implies the bound there, the side is tight at some optimum. It
// then defines the column as an equality would. The proof needs just that side:
// it has the right sign to cancel the column in the cost and in all other rows
// (Fourier and Motzkin).

func (r *reducer) substituteSingleLocks() {
	allowed := r.allow(50)
	for j := range r.liveColumns {
		for _, end := range ends {
			if r.columns[j].locks[end] == 1 && r.isSettled(j) && r.costAllows(j, end) && allowed() {
				r.substituteLock(j, end)
			}
		}
	}
}

func (r *reducer) substituteLock(j int32, end program.End) {
	var lock entry
	for lock = range r.locking(j, end) {
		break
	}
	row, side, k := r.rows[lock.row].Row, lock.side(end), int(lock.at)
	if r.shapes[lock.row].stale || row.IsEquality() || !r.canDefine(row, k) || r.fill(j, len(row.Index)) > 0 {
		return
	}
	if r.bound(j, end).Finite && (!r.looksImplied(j, end, 0) || !r.implies(lock, end)) {
		return
	}
	if (r.columns[j].degree == 1 || math.Abs(lock.value) >= leastPivot*largestValue(row)) && r.reserveDigits(lock.row, row, k) {
		r.set(lock.row, r.eliminate(withoutSide(row, side.Other()), k))
	}
}
