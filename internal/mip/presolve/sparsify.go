package presolve

import (
	"math"
	"math/bits"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// Adding a multiple of an equality to a row changes no point, and may cancel more
// coefficients than it brings. The rows tried lack at most one of its columns.

// largestMultiple limits the factor on an equality, to spare the simplex method.
const largestMultiple = 1e3

func (r *reducer) sparsify() {
	p, allowed := r.newRowPairs(), r.allow(30)
	var targets []entry
	for i, row := range r.liveRows {
		if row.Cut || row.Wild || len(row.Index) < 3 || !row.IsEquality() || !allowed() {
			continue
		}
		release := p.hold(row)
		first := r.rarest(row, -1)
		for _, k := range [...]int{first, r.rarest(row, first)} {
			targets = append(targets[:0], r.columns[row.Index[k]].entries...)
			r.work += int64(len(targets) + len(row.Index))
			for _, e := range targets {
				if e.row != i && bits.OnesCount64(p.signatures[i]&^p.signatures[e.row]) <= 1 && p.looksSparser(row, k, e) {
					p.cancel(row, k, e)
				}
			}
		}
		release()
	}
}

// looksSparser tests the multiple of the equality in hand that cancels its column at position k.
func (p *rowPairs) looksSparser(equality *program.Row, k int, e entry) bool {
	row, ratio := p.rows[e.row].Row, e.value/equality.Value[k]
	if row.Cut || row.Wild || len(row.Index) < len(equality.Index)-1 || math.Abs(math.Log(math.Abs(ratio))) > math.Log(largestMultiple) {
		return false
	}
	shared, cancelled := 0, 0
	for at, j := range row.Index {
		if v := p.value[j]; v != 0 {
			if shared++; math.Abs(row.Value[at]-ratio*v) <= nearly*math.Abs(row.Value[at]) {
				cancelled++
			}
		}
	}
	p.work += int64(len(row.Index))
	// A row that would only be reshuffled keeps the shape that cuts know.
	return shared >= len(equality.Index)-1 && cancelled > len(equality.Index)-shared && 2*cancelled > shared
}

func (p *rowPairs) cancel(equality *program.Row, k int, e entry) {
	row := p.rows[e.row].Row
	own := scaleFor(row.Coef[e.at], equality.Coef[k])
	weight := quotient(row.Coef[e.at].Mul(own), equality.Coef[k]).Neg()
	sum := p.combination([]program.Part{{Row: row, Weight: own}, {Row: equality, Weight: weight}}, nil)
	if len(sum.Index) < len(row.Index) && longest(sum.Coef) <= max(longest(row.Coef), longestResult/2) && (sum.Integral || !row.Integral) {
		p.replace(e.row, sum)
		p.signatures[e.row] = signature(sum)
	}
}
