package reduction

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	kernel "github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// Box is the set of points whose image, plus Offset and Lean times Reach, is within ±Reach
// in each entry. The search starts from where the image plus Offset is zero.
type Box struct {
	Offset, Reach []*big.Int
	Lean          []float64
	// Spread is the mean square of an entry over the box's points, as a share of the
	// square of its reach: 1 if it takes two values, and 1/3 if it takes many.
	Spread []float64
}

const (
	// boxLeeway keeps about one point in ten of those at the radius.
	boxLeeway = 0.04
	// widening is how the squared radius grows from round to round.
	widening = 1.04
	// The first round walks up to firstNodes on the basis as it is. The later ones
	// walk more, and reduce blocks that grow from firstBlock to lastBlock.
	firstNodes            = 1 << 12
	firstBlock, lastBlock = 10, 30
	// margin keeps the points on a face of the box in spite of rounding.
	margin = 1 + 1e-6
)

// Centre returns the coordinates, in the first basis, of a point near the middle of the box.
func (b *Basis) Centre(box *Box) []*big.Int {
	v, _ := b.aim(box)
	return b.load(v)
}

// aim returns the offset, shortened by the basis, and whether r and q describe it.
func (b *Basis) aim(box *Box) (*vector, bool) {
	n := len(b.vectors)
	v := newVector(slices.Concat(box.Offset, unit(n, n)))
	return v, b.reduce(n, thorough) && b.shorten(v, n, nil)
}

// Search shows points that seem to lie in the box to accept, by their coordinates in
// the first basis, until it takes one or the rounds are over. Each round searches a
// pruned ball around the middle, in another and better basis (Wassermann, 2002). It
// may miss points, so its failure proves nothing.
func (b *Basis) Search(box *Box, rounds int, accept func([]*big.Int) bool) bool {
	reach := make([]float64, b.image)
	exp := newVector(box.Reach).approximate(reach)
	var typical, most float64
	for i, r := range reach {
		reach[i] = r * margin
		typical, most = typical+float64(box.Spread[i]*reach[i]*reach[i]), most+float64(reach[i]*reach[i])
	}
	rng, leeway, fresh := rand.New(rand.NewPCG(1, 1)), boxLeeway, 0
	for round := 0; round < rounds && len(b.vectors) > 0; round++ {
		nodes := int64(firstNodes) << min(3*round, 8+round/2, 24)
		left, found := b.searchBall(box, &ball{reach, exp, typical, leeway}, nodes, accept)
		// A walk that is short leaves time to prune less, and another basis would not pay.
		short := left > nodes-nodes/8
		if found || left > 0 && leeway >= 1 && typical == most {
			return found
		}
		if typical = min(typical*widening, most); short {
			leeway *= 1.5
			continue
		}
		if left == 0 {
			leeway = max(leeway/2, boxLeeway)
		}
		if fresh++; fresh > 1 {
			b.shuffle(rng)
		}
		if round+1 < rounds && !b.reduceBlocks(min(firstBlock+2*fresh, lastBlock, len(b.vectors)/2)) {
			break
		}
	}
	return false
}

// ball is one round's search, with lengths in units of 2^exp.
type ball struct {
	reach          []float64
	exp            int
	square, leeway float64
}

// searchBall returns the nodes that it did not need, and whether a point was accepted.
func (b *Basis) searchBall(box *Box, in *ball, nodes int64, accept func([]*big.Int) bool) (left int64, found bool) {
	n := len(b.vectors)
	offset, ok := b.aim(box)
	if !ok {
		return 0, false
	}
	w := b.newWalk(0, n, in.exp)
	for j := range n {
		w.target[j] = -math.Ldexp(b.r[n][j]/b.r[j][j], b.exp[n]-b.exp[j])
	}
	away := math.Ldexp(b.r[n][n], b.exp[n]-in.exp)
	w.prune(in.square-float64(away*away), in.leeway+1/float64(n))
	images, point := b.images(append(slices.Clip(b.vectors), offset), in.exp), make([]float64, b.image)
	// A point that is tested costs as much as many nodes, and one that is shown far more.
	tests := nodes/int64(n) + 1
	left = b.walk(w, nodes, func(x []float64, _ float64) bool {
		copy(point, images[n])
		for k, times := range x {
			kernel.AddScaled(point, images[k], times)
		}
		b.meter.Spend(int64(n * (10 + b.image/2)))
		if tests--; !isWithin(point, in.reach, box.Lean) {
			return tests > 0
		}
		v := newVector(offset.entries(0, len(offset.words)))
		for k, times := range x {
			b.subtract(v, b.times.SetInt64(int64(-times)), k)
		}
		found, tests = accept(b.load(v)), tests/4
		return !found && tests > 0
	})
	if tests <= 0 {
		left = 0
	}
	return left, found
}

// images returns the images of vectors in units of 2^exp.
func (b *Basis) images(vectors []*vector, exp int) [][]float64 {
	list := make([][]float64, len(vectors))
	for k, v := range vectors {
		list[k] = make([]float64, b.image)
		own := v.approximate(list[k])
		for i, x := range list[k] {
			list[k][i] = math.Ldexp(x, own-exp)
		}
	}
	return list
}

func isWithin(point, reach, lean []float64) bool {
	for i, x := range point {
		if !(math.Abs(x+float64(lean[i]*reach[i])) <= reach[i]) {
			return false
		}
	}
	return true
}
