package proof

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
)

func TestASumIsWrittenOnlyForItsSecondUser(t *testing.T) {
	w, err := vipr.CreateIn(t.TempDir(), &model.Model{})
	require.NoError(t, err)
	defer w.Discard()
	s := NewScribe(w)
	restate := func(step *Step) *Step { return Sum([]Premise{{step, wide.Of(1)}}, 0, Absurd) }
	shared := restate(Written(Line{Ref: w.Assume(vipr.Absurdity())}))
	for _, lines := range []vipr.Ref{1, 2, 1} {
		before := w.Next()
		restate(shared).Line(s)
		require.Equal(t, lines, w.Next()-before)
	}
}
