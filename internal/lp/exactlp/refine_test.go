package exactlp

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

// Exact pivots would get these right too, but need hundreds of exact solves.
func TestRefinementDoesTheWorkOnHardData(t *testing.T) {
	const fewPivots = 10
	var r *rand.Rand
	hair := func() string { return fmt.Sprintf("%de-30", r.IntN(9)) }
	changes := map[string]func(p *Problem){
		"ties broken in the 30th digit": func(p *Problem) {
			for j := range p.Cost {
				p.Cost[j] = p.Cost[j].Add(number(hair()))
			}
			for i := range p.Rows {
				p.Rows[i].Upper.Value = p.Rows[i].Upper.Value.Add(number(hair()))
			}
		},
		"an optimum at far bounds": func(p *Problem) {
			for j := range p.Cost {
				if p.Cost[j] = p.Cost[j].Neg(); !p.Upper[j].Finite {
					p.Upper[j] = model.At(number("1e25"))
				}
			}
		},
	}
	for _, file := range []string{"sctap1.mps.gz", "scfxm1.mps.gz"} {
		for name, change := range changes {
			t.Run(file+"/"+name, func(t *testing.T) {
				m, err := modelfile.Read(testkit.Shared(t, "data", "netlib", file), modelfile.Options{})
				require.NoError(t, err)
				r = rand.New(rand.NewPCG(8, 8))
				p := FromModel(m)
				change(p)
				res, err := Solve(t.Context(), p, Options{})
				require.NoError(t, err)
				require.Equal(t, Optimal, res.Status)
				requireProof(t, p, res)
				assert.Positive(t, res.Refinements)
				assert.Less(t, res.ExactPivots, int64(fewPivots))
			})
		}
	}
}
