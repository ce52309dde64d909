package reduction

import (
	"math/big"

	"github.com/exactcut/exactcut/internal/mip/effort"
)

// This is the reduction in its integer form (de Weger, 1987), which cannot fail. With
// b*_k the Gram-Schmidt vectors and μ their coefficients, it keeps
// d[k+1] = Π_{j≤k} |b*_j|² and λ[k][j] = d[j+1]·μ[k][j]. Both are integers, and every
// division below is exact.

// The share of thorough, as a fraction.
var exchangeNum, exchangeDen = big.NewInt(99), big.NewInt(100)

type integral struct {
	*Basis
	d       []big.Int
	lambda  [][]big.Int
	u, s, t big.Int // scratch
}

func (b *Basis) reduceExactly(n int) {
	b.known = 0
	g := &integral{Basis: b, d: make([]big.Int, n+1)}
	g.orthogonalise(n)
	for k := 1; k < n; {
		b.meter.Spend(int64(8*n) * effort.Product(g.d[k].BitLen()))
		if g.takeOff(k, k-1); g.shouldExchange(k) {
			g.exchange(k)
			k = max(k-1, 1)
			continue
		}
		for j := k - 2; j >= 0; j-- {
			g.takeOff(k, j)
		}
		k++
	}
}

// orthogonalise computes λ and d.
func (g *integral) orthogonalise(n int) {
	g.d[0].SetInt64(1)
	for k, v := range g.vectors[:n] {
		row := make([]big.Int, k+1)
		g.lambda = append(g.lambda, row)
		for j, w := range g.vectors[:k+1] {
			for i := range g.image {
				row[j].Add(&row[j], g.u.Mul(v.at(i, &g.s), w.at(i, &g.t)))
			}
			for i := range j {
				g.s.Mul(&g.d[i+1], &row[j])
				row[j].Quo(g.s.Sub(&g.s, g.t.Mul(&row[i], &g.lambda[j][i])), &g.d[i])
			}
			g.meter.Spend(int64(3*j+g.image) * effort.Product(g.d[j].BitLen()))
		}
		g.d[k+1].Set(&row[k])
	}
}

// takeOff subtracts from vector k the multiple of vector j that leaves |μ[k][j]| ≤ 1/2.
func (g *integral) takeOff(k, j int) {
	if nearest(&g.u, &g.lambda[k][j], &g.d[j+1]).Sign() == 0 {
		return
	}
	g.subtract(g.vectors[k], &g.u, j)
	g.lambda[k][j].Sub(&g.lambda[k][j], g.s.Mul(&g.u, &g.d[j+1]))
	for i := range j {
		g.lambda[k][i].Sub(&g.lambda[k][i], g.s.Mul(&g.u, &g.lambda[j][i]))
	}
}

// shouldExchange tests Lovász's condition on vectors k-1 and k. It leaves in u
// d[k] times the value that d[k] would have after an exchange.
func (g *integral) shouldExchange(k int) bool {
	lambda := &g.lambda[k][k-1]
	g.u.Add(g.s.Mul(&g.d[k-1], &g.d[k+1]), g.t.Mul(lambda, lambda))
	g.s.Mul(g.t.Mul(&g.d[k], &g.d[k]), exchangeNum)
	return g.t.Mul(&g.u, exchangeDen).Cmp(&g.s) < 0
}

// exchange swaps vectors k-1 and k, right after shouldExchange.
func (g *integral) exchange(k int) {
	g.move(k, k-1)
	for j := range k - 1 {
		g.lambda[k][j], g.lambda[k-1][j] = g.lambda[k-1][j], g.lambda[k][j]
	}
	lambda, newD := &g.lambda[k][k-1], g.u.Quo(&g.u, &g.d[k])
	var old big.Int
	for _, row := range g.lambda[k+1:] {
		old.Set(&row[k])
		row[k].Quo(g.s.Sub(g.s.Mul(&g.d[k+1], &row[k-1]), g.t.Mul(lambda, &old)), &g.d[k])
		row[k-1].Quo(g.s.Add(g.s.Mul(newD, &old), g.t.Mul(lambda, &row[k])), &g.d[k+1])
	}
	g.d[k].Set(newD)
}
