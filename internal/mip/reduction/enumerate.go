package reduction

import "math"

// walk lists the integer x for which Σ x·vectors is near a target, over a block of a
// basis. It fixes the last coordinate first, and tries the values of each from the
// middle outwards (Schnorr and Euchner, 1994).
type walk struct {
	mu      [][]float64 // mu[j][k] is the share of the j-th Gram-Schmidt vector in vector k
	squares []float64   // of the Gram-Schmidt vectors
	target  []float64   // in terms of those
	// limits[j] bounds the squared distance along the Gram-Schmidt vectors from j on.
	limits []float64
}

// nodeWork is the cost of a node, and nodeBatch how many are charged at once.
const nodeWork, nodeBatch = 20, 1 << 10

// newWalk covers the vectors from first up to end, with lengths in units of 2^exp.
func (b *Basis) newWalk(first, end, exp int) *walk {
	n := end - first
	w := &walk{target: make([]float64, n), limits: make([]float64, n)}
	for j := first; j < end; j++ {
		mu, length := make([]float64, n), math.Ldexp(b.r[j][j], b.exp[j]-exp)
		for k := j + 1; k < end; k++ {
			mu[k-first] = math.Ldexp(b.r[k][j]/b.r[j][j], b.exp[k]-b.exp[j])
		}
		w.mu, w.squares = append(w.mu, mu), append(w.squares, length*length)
	}
	b.meter.Spend(int64(10 * n * n))
	return w
}

// walk shows each x within the limits to visit, which may lower them, until that
// returns false or the nodes are spent. It returns the nodes that are left.
func (b *Basis) walk(w *walk, nodes int64, visit func(x []float64, square float64) bool) int64 {
	n := len(w.squares)
	x, centre, step, above := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n+1)
	// sums[j][k] is the centre of level j as the coordinates from k on place it. It
	// is out of date for k up to stale[j+1].
	sums, stale := make([][]float64, n), make([]int, n+1)
	for j := range sums {
		sums[j], stale[j+1] = make([]float64, n+1), n-1
		sums[j][n] = w.target[j]
	}
	for j, down := n, true; j < n || down; {
		if down {
			j--
			sum, mu := sums[j], w.mu[j]
			for k := stale[j+1]; k > j; k-- {
				sum[k] = sum[k+1] - float64(x[k]*mu[k])
			}
			stale[j], stale[j+1] = max(stale[j], stale[j+1]), min(j+1, n-1)
			centre[j], x[j] = sum[j+1], math.RoundToEven(sum[j+1])
			step[j] = math.Copysign(1, centre[j]-x[j])
		} else {
			x[j] += step[j]
			step[j] = -step[j] - math.Copysign(1, step[j])
		}
		if nodes--; nodes%nodeBatch == 0 {
			if b.meter.Spend(nodeBatch * nodeWork); nodes <= 0 {
				return 0
			}
		}
		off := x[j] - centre[j]
		above[j] = above[j+1] + float64(off*off*w.squares[j])
		switch within := above[j] <= w.limits[j]; {
		case !within:
			j, down = j+1, false
		case j > 0:
			down = true
		case visit(x, above[0]):
			down = false
		default:
			return nodes
		}
	}
	return nodes
}

// prune spends a squared radius evenly over the levels, as a typical point does. That
// loses most points of a ball but saves far more of the nodes (Gama, Nguyen and Regev, 2010).
func (w *walk) prune(square, leeway float64) {
	for j, n := 0, len(w.limits); j < n; j++ {
		w.limits[j] = square * min(1, float64(n-j)/float64(n)+leeway)
	}
}
