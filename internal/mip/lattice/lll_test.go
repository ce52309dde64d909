package lattice

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func dot(a, b []rational.Rat) rational.Rat { return (&model.Row{Terms: sparse(a)}).Activity(b) }

func exact(entries []big.Int) []rational.Rat {
	values := make([]rational.Rat, len(entries))
	for j := range entries {
		values[j] = rational.FromBigInt(&entries[j])
	}
	return values
}

// The result is held against the definition, by Gram-Schmidt in fractions.
func TestReduceGivesAReducedUnimodularBasis(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	for range 40 {
		n := 2 + rng.IntN(6)
		frozen, long := rng.IntN(2), make([]rational.Rat, n)
		gram := identity(n) // of the map x → (x, long·x)
		for i := range n {
			long[i] = rational.Int(rng.Int64N(1 << 40))
			for j := range i + 1 {
				gram[i][j].Add(&gram[i][j], long[i].Mul(long[j]).Num())
			}
		}
		r, err := reduce(gram, frozen, &meter{ctx: t.Context(), left: math.MaxInt64})
		require.NoError(t, err)

		var stars [][]rational.Rat
		for k := range n {
			vector := exact(r.vectors[k])
			for j := range n {
				assert.Equal(t, exact(identity(n)[k])[j], dot(exact(r.directions[j]), vector))
			}
			star := append(exact(r.vectors[k]), dot(long, vector))
			var mu rational.Rat
			for j, earlier := range stars {
				mu = dot(star, earlier).Quo(dot(earlier, earlier))
				for i := range star {
					star[i] = star[i].Sub(mu.Mul(earlier[i]))
				}
				assert.True(t, j < frozen || mu.Abs().Cmp(rational.New(1, 2)) <= 0, "size reduction")
			}
			if k > frozen {
				least := rational.New(99, 100).Sub(mu.Mul(mu)).Mul(dot(stars[k-1], stars[k-1]))
				assert.GreaterOrEqual(t, dot(star, star).Cmp(least), 0, "Lovász's condition")
			}
			stars = append(stars, star)
		}
	}
}
