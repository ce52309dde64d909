package domain_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func TestARefutationProvesOnlyTheBoundsThatItNeeds(t *testing.T) {
	// With z at 0, the second row fails whatever y is if its side exceeds 1.
	for side, needsY := range map[int64]bool{1: true, 2: false} {
		var b model.Builder
		x, y, z := b.Binary("x"), b.Binary("y"), b.Binary("z")
		b.Row("", model.AtMost(1), x.Times(1), y.Times(1))
		b.Row("", model.AtLeast(side), y.Times(1), z.Times(5))
		m, err := b.Model()
		require.NoError(t, err)
		w, err := vipr.CreateIn(t.TempDir(), m)
		require.NoError(t, err)
		t.Cleanup(w.Discard)

		p, s := program.FromModel(m, w), proof.NewScribe(w)
		d := domain.New(p)
		d.Watch(p.Rows[:1])
		for j, end := range map[int32]program.End{0: program.Lower, 2: program.Upper} {
			q := d.Disjoin(j, rational.Rat{})
			q.Split(s)
			d.Apply(q.Side(end))
		}
		require.Nil(t, d.Propagate())
		require.True(t, d.IsFixed(1))
		before := w.Next()
		d.Refute(s, domain.Violated(p.Rows[1], program.Lower))
		require.Equal(t, needsY, w.Next()-before > 1, "side %d", side)
	}
}
