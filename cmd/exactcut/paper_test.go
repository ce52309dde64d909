package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/dense/paper"
	"github.com/exactcut/exactcut/internal/testkit"
)

func TestPaper(t *testing.T) {
	comparison := decoded[paper.Comparison](t, invoke(t, "paper", "--json"))
	expected := testkit.Table(t, testkit.Root(t, "testdata", "haldi", "expected.tsv"))
	require.Len(t, comparison.Problems, len(expected))
	for k, p := range comparison.Problems {
		assert.Equal(t, expected[k]["file"], p.Name+".lp")
		assert.Equal(t, expected[k]["objective"], p.Optimum.String())
		assert.Len(t, p.Families, 4)
	}
	// A twin here is the twin of crosscheck.
	ibm9 := comparison.Problems[len(comparison.Problems)-1]
	single := decoded[sweep.Record](t, invoke(t, "crosscheck", testkit.Root(t, "testdata", "haldi", "ibm9.lp"),
		"--precision", "cdc6400", "--slack", "literal", "--json"))
	assert.Equal(t, crosscheck.Agrees, single.Outcome)
	assert.Equal(t, paper.TwinRun{Pivots: single.Twin.Pivots, Cuts: single.Twin.Cuts, Outcome: "right"}, ibm9.Twins["literal"]["v2"])

	var text strings.Builder
	require.NoError(t, comparison.Print(&text))
	for _, want := range []string{"reconstructions", "Table 1", "Table 2", "V1 921  V2 1231  V3 1957", "LIP1 2164", "complementary", "literal-no-guard"} {
		assert.Contains(t, text.String(), want)
	}
}
