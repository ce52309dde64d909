package exactlp

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/number/ratvec"
)

func vector(text string) *ratvec.Vector {
	fields := strings.Fields(text)
	v := ratvec.New(len(fields), big.NewInt(1))
	for k, field := range fields {
		v.Short[k] = number(field)
	}
	return v
}

func prepared(t *testing.T, problem *Problem) (p *program, point func(string) *ratvec.Vector) {
	t.Helper()
	p, err := newProgram(t.Context(), problem)
	require.NoError(t, err)
	return p, func(text string) *ratvec.Vector {
		x, err := p.withActivities(t.Context(), vector(text))
		require.NoError(t, err)
		return x
	}
}

func TestOnlyAnOptimumIsAccepted(t *testing.T) {
	p, point := prepared(t, problem("1 2", "0: 0:", "1 1 1:"))
	for _, c := range []struct {
		x, y string
		want bool
	}{
		{"1 0", "1", true},
		{"0.999999999999999999999 0", "1", false},
		{"1.000000000000000000001 0", "1", false},
		{"1 0", "1.000000000000000000001", false},
		{"1 0", "0.999999999999999999999", false},
		{"0 1", "2", false},
		{"0 0", "0", false},
	} {
		for _, bits := range []int{0, 1, pricedBits} { // one price at a time, two, and all
			d, err := p.prices(t.Context(), vector(c.y), bits)
			require.NoError(t, err)
			assert.Equal(t, c.want, p.proveOptimal(point(c.x), vector(c.y), d) != nil, c)
		}
	}
}

func TestOnlyAContradictionIsAccepted(t *testing.T) {
	p, _ := prepared(t, problem("0 0", "0:1 :", "1 1 3:", "0 1 :1", "0 1 :2"))
	for y, want := range map[string]bool{"1 -1 0": true, "1 0 -1": false, "0 0 0": false, "-1 1 0": false, "1 -1 -1e-30": false} {
		found, err := p.proveInfeasible(t.Context(), vector(y))
		require.NoError(t, err)
		assert.Equal(t, want, found != nil, y)
	}
}

func TestOnlyAnEndlessDescentIsAccepted(t *testing.T) {
	p, point := prepared(t, problem("-1 0", "0: 0:", "1 -1 :1"))
	for ray, want := range map[string]bool{"1 1": true, "1 2": true, "0 1": false, "0 0": false, "1 0.99999999999999999999": false} {
		assert.Equal(t, want, p.proveUnbounded(point("0 0"), point(ray)) != nil, ray)
	}
	assert.Nil(t, p.proveUnbounded(point("2 0"), point("1 1")))
}
