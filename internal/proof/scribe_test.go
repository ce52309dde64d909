package proof

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func TestRoundingTakesOverAShortSumUnlessItIsAnEquality(t *testing.T) {
	for want, sides := range map[string]func(int64) model.Interval{"{ rnd 2 ": model.AtLeast, "{ rnd 1 ": model.Exactly} {
		// The rows add up to 3x ≥ 1, so x ≥ 1.
		var b model.Builder
		x, y := b.Integer("x", model.AtMost(0)), b.Continuous("y", model.Interval{})
		b.Row("", sides(1), x.Times(3), y.Times(1))
		b.Row("", sides(0), y.Times(-1))
		m, err := b.Model()
		require.NoError(t, err)
		w, err := vipr.CreateIn(t.TempDir(), m)
		require.NoError(t, err)
		t.Cleanup(w.Discard)

		s, one := NewScribe(w), rational.Int(1)
		sum := func(claim Claim, first, second Line) Line {
			f := s.Begin()
			f.Cite(first, wide.Of(1))
			f.Cite(second, wide.Of(1))
			return s.Derive(claim, f)
		}
		onX := func(coef int64) Claim { return Claim{Index: []int32{0}, Coef: []wide.Int{wide.Of(coef)}, Side: one} }
		rounded := s.Scale(onX(1), sum(onX(3), Line{Ref: w.RowLower(0)}, Line{Ref: w.RowLower(1)}), rational.New(1, 3), true)
		var text bytes.Buffer
		_, err = w.Print(vipr.Claim{Infeasible: true, Proof: sum(Absurd(), rounded, Line{w.VarUpper(0), true}).Ref}, &text)
		require.NoError(t, err)
		require.Contains(t, text.String(), want)
		_, err = certificate.Check(t.Context(), &text, certificate.Options{Model: m})
		require.NoError(t, err)
	}
}
