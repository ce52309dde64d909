package complete_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/proof/complete"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// frame shows that min x + y ≥ 2 for integers with 2x + 2y ≥ 3, 0 ≤ x ≤ 5 and
// y ≥ 0. Row 4 is global, rows 5 and 6 are assumptions, and STEP is row 7.
const frame = `VER 1.1 VAR 2 x y INT 2 0 1 OBJ min 2 0 1 1 1
CON 4 3 lx G 0 1 0 1 ux L 10 1 0 2 ly G 0 1 1 1 r G 3 2 0 2 1 2
RTP range 2 inf SOL 0 DER 5
uy G -1 1 1 3 { lin 1 2 3 } -1 global
high G 6 1 0 1 { asm } -1
low L 0 1 1 1 { asm } -1
step STEP -1
last G 2 OBJ { rnd 1 3 1/2 } -1
`

func check(t *testing.T, step string, propose certificate.Completer) error {
	_, err := certificate.Check(t.Context(), strings.NewReader(strings.Replace(frame, "STEP", step, 1)), certificate.Options{Completer: propose})
	return err
}

func TestCompletesWhatFollows(t *testing.T) {
	for _, step := range []string{
		"G 3 2 0 3 1 2 { lin weak { 0 } 1 3 1 }",
		"G -2 2 0 1 1 2 { lin weak { 0 } 1 3 1 }",
		"L 2 2 0 -1 1 -2 { lin weak {0} 1 3 -1 }",
		"G 3 1 0 2 { lin weak { 1 U 1 6 0 } 1 3 1 }",
		"G 3/2 OBJ { lin weak { 0 } 0 }",
		"G 3/2 OBJ { lin incomplete }",
		"L -3/2 1 0 -1 { lin incomplete 6 }",
		"G 1 0 { lin incomplete 5 6 }",
		"L -1 0 { lin incomplete 5 }",
	} {
		assert.NoError(t, check(t, step, new(complete.Completer)), step)
	}
}

func TestWhatIsNotCompletedIsUnchecked(t *testing.T) {
	for _, step := range []string{
		"G 4 2 0 3 1 2 { lin weak { 0 } 1 3 1 }",
		"G 3 1 0 2 { lin weak { 0 } 1 3 1 }",
		"G 3 2 0 3 1 2 { lin weak { 0 } 1 7 1 }",
		"G 3 2 0 3 1 2 { lin weak { 0 } 2 3 1 }",
		"G 3 2 0 3 1 2 { lin weak { 9 } 1 3 1 }",
		"E 0 1 0 1 { lin weak { 0 } 0 }",
		"G 2 OBJ { lin incomplete }",
		"G 1 0 { lin incomplete -1 }",
	} {
		var fault *certificate.Error
		require.ErrorAs(t, check(t, step, new(complete.Completer)), &fault, step)
		assert.True(t, fault.Unchecked, step)
		assert.Equal(t, "step", fault.Step)
	}
}

type liar struct{}

func (liar) Complete(context.Context, *certificate.Gap) ([]model.Term, error) {
	return []model.Term{{Var: 3, Coef: rational.New(1, 2)}}, nil
}

func TestAWrongCompletionProvesNothing(t *testing.T) {
	var fault *certificate.Error
	require.ErrorAs(t, check(t, "G 2 OBJ { lin incomplete }", liar{}), &fault)
	assert.True(t, fault.Unchecked)
	assert.Contains(t, fault.Cause, "does not imply")
}

func TestCompletesWhatSCIPWrites(t *testing.T) {
	path := testkit.Shared(t, "data", "certificates", "weak", "scip-p0033.vipr.gz")
	claim, err := certificate.CheckFile(t.Context(), path, certificate.Options{Threads: 3, Completer: new(complete.Completer)})
	require.NoError(t, err)
	assert.Equal(t, "range 3089 3089", claim.String())
}
