package lattice

import "math/big"

// This is the reduction of Lenstra, Lenstra and Lovász in its integer form (de
// Weger, 1987). With b*_k the Gram-Schmidt vectors and μ their coefficients, it
// keeps d[k+1] = Π_{j≤k} |b*_j|² and λ[k][j] = d[j+1]·μ[k][j]. Both are integers,
// and every division below is exact.

// Two vectors are exchanged if that shrinks the first b* to below this share of
// its squared length. Near 1 gives the best basis.
var exchangeNum, exchangeDen = big.NewInt(99), big.NewInt(100)

// reduction is a basis of the integer lattice, and its inverse.
type reduction struct {
	// vectors[k] is the k-th basis vector, and directions[k]·x is the k-th
	// coordinate of x in that basis.
	vectors, directions [][]big.Int
	d                   []big.Int
	lambda              [][]big.Int
	q, s, t             big.Int // scratch
}

// reduce returns a basis that is short and nearly orthogonal in the inner product
// given by the lower triangle of a positive definite matrix, which it consumes.
// The first frozen coordinates are continuous: they stay as they are, and the
// others are reduced as they appear once those are projected out.
func reduce(gram [][]big.Int, frozen int, work *meter) (*reduction, error) {
	n := len(gram)
	r := &reduction{vectors: identity(n), directions: identity(n), d: make([]big.Int, n+1), lambda: gram}
	if err := r.orthogonalise(work); err != nil {
		return nil, err
	}
	for k := frozen + 1; k < n; {
		products := 4 + r.shorten(k, k-1)
		cost := productCost(r.d[k].BitLen())
		if r.shouldExchange(k) {
			r.exchange(k)
			products += 8 * (n - k)
			k = max(k-1, frozen+1)
		} else {
			for j := k - 2; j >= frozen; j-- {
				products += r.shorten(k, j)
			}
			k++
		}
		if err := work.spend(int64(products) * cost); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func squareMatrix(n int) [][]big.Int {
	rows := make([][]big.Int, n)
	for k := range rows {
		rows[k] = make([]big.Int, n)
	}
	return rows
}

func identity(n int) [][]big.Int {
	rows := squareMatrix(n)
	for k := range rows {
		rows[k][k].SetInt64(1)
	}
	return rows
}

// orthogonalise turns the inner products in lambda into λ and d.
func (r *reduction) orthogonalise(work *meter) error {
	r.d[0].SetInt64(1)
	for k, row := range r.lambda {
		for j := 0; j <= k; j++ {
			for i := range j {
				r.s.Mul(&r.d[i+1], &row[j])
				row[j].Quo(r.s.Sub(&r.s, r.t.Mul(&row[i], &r.lambda[j][i])), &r.d[i])
			}
			if err := work.spend(int64(3*j) * productCost(r.d[j].BitLen())); err != nil {
				return err
			}
		}
		r.d[k+1].Set(&row[k])
	}
	return nil
}

// shorten subtracts from vector k the multiple of vector j that leaves
// |μ[k][j]| ≤ 1/2, and returns about how many long products that took.
func (r *reduction) shorten(k, j int) int {
	if r.s.Lsh(&r.lambda[k][j], 1).CmpAbs(&r.d[j+1]) <= 0 {
		return 0
	}
	r.q.Div(r.s.Add(&r.s, &r.d[j+1]), r.t.Lsh(&r.d[j+1], 1))
	for i := range r.vectors[k] {
		r.vectors[k][i].Sub(&r.vectors[k][i], r.s.Mul(&r.q, &r.vectors[j][i]))
		r.directions[j][i].Add(&r.directions[j][i], r.s.Mul(&r.q, &r.directions[k][i]))
	}
	r.lambda[k][j].Sub(&r.lambda[k][j], r.s.Mul(&r.q, &r.d[j+1]))
	for i := range j {
		r.lambda[k][i].Sub(&r.lambda[k][i], r.s.Mul(&r.q, &r.lambda[j][i]))
	}
	return 2 + len(r.vectors)/2
}

// shouldExchange tests Lovász's condition on vectors k-1 and k. It leaves in q
// d[k] times the value that d[k] would have after an exchange.
func (r *reduction) shouldExchange(k int) bool {
	lambda := &r.lambda[k][k-1]
	r.q.Add(r.s.Mul(&r.d[k-1], &r.d[k+1]), r.t.Mul(lambda, lambda))
	r.s.Mul(r.t.Mul(&r.d[k], &r.d[k]), exchangeNum)
	return r.t.Mul(&r.q, exchangeDen).Cmp(&r.s) < 0
}

// exchange swaps vectors k-1 and k, right after shouldExchange.
func (r *reduction) exchange(k int) {
	r.vectors[k], r.vectors[k-1] = r.vectors[k-1], r.vectors[k]
	r.directions[k], r.directions[k-1] = r.directions[k-1], r.directions[k]
	for j := range k - 1 {
		r.lambda[k][j], r.lambda[k-1][j] = r.lambda[k-1][j], r.lambda[k][j]
	}
	lambda, newD := &r.lambda[k][k-1], r.q.Quo(&r.q, &r.d[k])
	var old big.Int
	for _, row := range r.lambda[k+1:] {
		old.Set(&row[k])
		row[k].Quo(r.s.Sub(r.s.Mul(&r.d[k+1], &row[k-1]), r.t.Mul(lambda, &old)), &r.d[k])
		row[k-1].Quo(r.s.Add(r.s.Mul(newD, &old), r.t.Mul(lambda, &row[k])), &r.d[k+1])
	}
	r.d[k].Set(newD)
}
