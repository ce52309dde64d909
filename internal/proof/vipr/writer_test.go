package vipr_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

var (
	one  = rational.Int(1)
	onX  = []model.Term{{Var: 0, Coef: one}}
	best = []rational.Rat{rational.Int(2), rational.New(1, 2)}
)

// mixed is to maximise 2x + y with x + y ≤ 5/2, an integer x and 0 ≤ y. The optimum is 9/2.
func mixed() *model.Model {
	zero := model.At(rational.Rat{})
	return &model.Model{
		Maximize: true,
		Vars:     []model.Var{{Cost: rational.Int(2), Lower: zero, Integer: true}, {Cost: one, Lower: zero}},
		Rows:     []model.Row{{Terms: []model.Term{{Var: 0, Coef: one}, {Var: 1, Coef: one}}, Upper: model.At(rational.New(5, 2))}},
	}
}

// prove branches on x, with so many unused steps between the used ones. With
// cutoff set, the upper side is refuted by the best point.
func prove(w *vipr.Writer, unused int, cutoff bool) vipr.Claim {
	by := func(row vipr.Ref, weight int64) vipr.Multiplier {
		return vipr.Multiplier{Row: row, Weight: rational.Int(weight)}
	}
	waste := func() {
		for range unused {
			w.Combine(vipr.Row{Sense: vipr.Greater, Terms: onX}, []vipr.Multiplier{by(w.VarLower(0), 1)})
		}
	}
	optimum := rational.New(9, 2)
	down := w.Assume(vipr.Row{Sense: vipr.Less, Side: rational.Int(2), Terms: onX})
	up := w.Assume(vipr.Row{Sense: vipr.Greater, Side: rational.Int(3), Terms: onX})
	waste()
	below := w.Bound(optimum, []vipr.Multiplier{by(down, -1), by(w.RowUpper(0), -1)})
	waste()
	absurd := []vipr.Multiplier{by(up, 1), by(w.VarLower(1), 1), by(w.RowUpper(0), -1)}
	if cutoff {
		absurd = []vipr.Multiplier{by(w.Cutoff(optimum), 1), by(up, 2), by(w.VarLower(1), 3), by(w.RowUpper(0), -4)}
	}
	above := w.Combine(vipr.Absurdity(), absurd)
	return vipr.Claim{Point: best, Bound: model.At(optimum), Proof: w.Unsplit(w.ObjectiveBound(optimum), below, down, above, up)}
}

func write(t *testing.T, name string, unused int, cutoff bool) string {
	path := filepath.Join(t.TempDir(), name)
	w, err := vipr.Create(path, mixed())
	require.NoError(t, err)
	require.NoError(t, w.Finish(prove(w, unused, cutoff)))
	return path
}

func TestUnusedStepsAreDroppedAndLastUsesNamed(t *testing.T) {
	text, err := os.ReadFile(write(t, "proof.vipr", 50_000, false))
	require.NoError(t, err)
	_, steps, _ := strings.Cut(string(text), "DER ")
	assert.Equal(t, `6
d L 2 1 0 1 { asm } 7
d G 3 1 0 1 { asm } 7
d L 9/2 OBJ { lin 2 2 1 3 1 } 7
d G 1 0 { lin 3 1 1 2 -1 4 1 } 7
d L 9/2 OBJ { uns 5 3 6 4 } 8
d L 9/2 OBJ { lin 1 7 1 } -1
`, steps)
}

func TestCompressedProofsUnpackWithTheUsualTools(t *testing.T) {
	plain, err := os.ReadFile(write(t, "proof.vipr", 0, true))
	require.NoError(t, err)
	for name, tool := range map[string]string{"proof.vipr.gz": "gzip", "proof.vipr.ZST": "zstd"} {
		t.Run(tool, func(t *testing.T) {
			unpack := exec.Command(testkit.Peer(t, tool), "-dc", write(t, name, 50_000, true))
			text, err := unpack.Output()
			require.NoError(t, err)
			assert.Equal(t, string(plain), string(text))
		})
	}
}

func TestAMaximumWithACutoffIsStatedAsAMinimum(t *testing.T) {
	path := write(t, "proof.vipr", 0, true)
	claim, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: mixed()})
	require.NoError(t, err)
	assert.Equal(t, "range 9/2 9/2", claim.String())
	out, err := exec.Command(testkit.Peer(t, "viprchk"), path).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Contains(t, string(out), "Successfully verified optimal value range [-9/2, -9/2]")
}

func TestAFragmentKeepsItsProofAndRefusesDamage(t *testing.T) {
	part, err := vipr.CreateIn(t.TempDir(), mixed())
	require.NoError(t, err)
	defer part.Discard()
	claim := prove(part, 3, true)
	trimmed, err := part.Trim(claim.Proof)
	require.NoError(t, err)
	var fragment, text bytes.Buffer
	require.NoError(t, trimmed.Export(&fragment))

	whole, err := vipr.CreateIn(t.TempDir(), mixed())
	require.NoError(t, err)
	defer whole.Discard()
	for size := 1; size < fragment.Len(); size++ {
		_, err := whole.Import(io.LimitReader(bytes.NewReader(fragment.Bytes()), int64(size)), nil)
		assert.Error(t, err, "cut at %d", size)
	}
	imported, err := whole.Import(&fragment, nil)
	require.NoError(t, err)
	claim.Proof, _ = imported.Row(trimmed.Index(claim.Proof))
	stepAt, err := whole.Print(claim, &text)
	require.NoError(t, err)
	assert.Equal(t, claim.Proof, stepAt(strings.Count(text.String(), "\n")-1))
	proven, err := certificate.Check(t.Context(), &text, certificate.Options{Model: mixed()})
	require.NoError(t, err)
	assert.Equal(t, "range 9/2 9/2", proven.String())
}

func TestABoundThatIsCitedGetsAShortNumber(t *testing.T) {
	m := &model.Model{Vars: slices.Repeat([]model.Var{{Lower: model.At(one)}}, 200)}
	m.Vars[199].Cost = one
	w, err := vipr.CreateIn(t.TempDir(), m)
	require.NoError(t, err)
	defer w.Discard()
	var text bytes.Buffer
	_, err = w.Print(vipr.Claim{Bound: model.At(one), Proof: w.Bound(one, []vipr.Multiplier{{Row: w.VarLower(199), Weight: one}})}, &text)
	require.NoError(t, err)
	assert.Contains(t, text.String(), "d G 1 OBJ { lin 1 9 1 }")
	proven, err := certificate.Check(t.Context(), &text, certificate.Options{Model: m})
	require.NoError(t, err)
	assert.Equal(t, "range 1 inf", proven.String())
}
