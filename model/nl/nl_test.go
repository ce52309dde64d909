package nl_test

import (
	"bytes"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/model/nl"
	"github.com/exactcut/exactcut/rational"
)

// The AMPL solver library wrote plan-binary.nl from plan.nl.
var samples = []string{"testdata/plan.nl", "testdata/plan-binary.nl"}

func content(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func TestTextAndBinaryGiveOneModel(t *testing.T) {
	const want = "max 1/4x1 3x3 2x4 +10; r1[,27/2] 1/10x1 2x3 4x4; r2[-1,2] 1x2 -1x4; r3[0,0] 1x1 -3x2; x1[0,] x2[,] x3[0,1]int x4[0,10]int"
	for _, path := range samples {
		m, err := modelfile.Decode(path, bytes.NewReader(content(t, path)), dialect.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, modeltest.Describe(m))

		p, err := nl.ReadProblem(path, bytes.NewReader(content(t, path)), dialect.Options{})
		require.NoError(t, err)
		assert.Equal(t, []rational.Rat{{}, {}, rational.Int(1), rational.Int(2)}, p.Start)
	}
}

func TestNamesComeFromTheFilesBeside(t *testing.T) {
	m, err := modelfile.Read(samples[0], dialect.Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"trucks", "band", "profit"}, []string{m.VarName(3), m.RowName(1), m.ObjectiveName})
}

func TestEveryCutIsNoticed(t *testing.T) {
	for _, path := range samples {
		data := content(t, path)
		for size := range len(data) - len("2\n") {
			_, err := nl.Read(path, bytes.NewReader(data[:size]), dialect.Options{})
			assert.Error(t, err, "%s cut to %d bytes", path, size)
		}
	}
}

// head announces two variables, one row, one objective and one definition.
const head = "g3 1 1 0|2 1 1 0 0|0 0|0 0|0 0 0|0 0 0 1|0 0 0 0 0|0 0|0 0|1 0 0 0 0|"

// body completes a file whose segments so far are given.
func body(segments string) string { return head + segments + "|O0 0|n0|r|1 4|b|3|3|" }

func TestRead(t *testing.T) {
	row := func(text string) string { return "min; r1" + text + "; x1[,] x2[,]" }
	twoObjectives := strings.Replace(body("O1 1|v1"), "2 1 1", "2 1 2", 1)
	modeltest.Run(t, nl.Read, []modeltest.Case{
		{Name: "linear tree", Text: body("C0|o54|3|o2|n3|v0|o3|o1|v1|s2|l4|o16|v0|J0 1|1 1"), Want: row("[,9/2] 2x1 5/4x2")},
		{Name: "definition", Text: body("V2 1 0|0 2|o0|v1|n1|C0|o0|v2|o2|v2|n2"), Want: row("[,1] 6x1 3x2")},
		{Name: "17 digits", Text: body("J0 2|0 0.10000000000000001|1 0x1.8p+1"), Want: row("[,4] 1/10x1 3x2")},
		{Name: "more than a double", Text: body("J0 2|0 9007199254740993|1 1/3"), Want: row("[,4] 9007199254740993x1 1/3x2")},
		{Name: "infinite sides", Text: head + "O0 0|n0|r|0 -Infinity inf|b|3|3|", Want: row("[,]")},
		{
			Name: "integers in trees", Text: strings.Replace(body(""), "0 0 0|0 0 0 1|0 0 0 0 0", "1 2 0|0 0 0 1|0 0 0 1 0", 1),
			Want: "min; r1[,4]; x1[,]int x2[,]",
		},
		{
			Name: "binary", Text: strings.Replace(body(""), "1|0 0 0 0 0", "1|1 0 0 0 0", 1),
			Want: "min; r1[,4]; x1[,] x2[0,1]int",
		},
		{Name: "first objective", Text: twoObjectives, Want: row("[,4]"), Warning: "10: the first of 2 objectives"},
		{Name: "second objective", Text: twoObjectives, Options: dialect.Options{Objective: "2"}, Want: "max 1x2; r1[,4]; x1[,] x2[,]"},
		{Name: "third objective", Text: twoObjectives, Options: dialect.Options{Objective: "3"}, Error: `10: there is no objective "3"`},

		{Name: "product", Text: body("C0|o2|v0|v1"), Error: "14: nonlinear expressions (here a product of variables) are not supported"},
		{Name: "quotient", Text: body("C0|o3|n1|v1"), Error: "14: nonlinear expressions (here a division by a variable)"},
		{Name: "function", Text: body("C0|o43|v0"), Error: "12: nonlinear expressions (here log)"},
		{Name: "imported", Text: body("F0 0 1 f"), Error: "11: imported functions"},
		{Name: "complementarity", Text: head + "r|5 1 1|", Error: "12: complementarity conditions"},
		{Name: "zero divisor", Text: body("C0|o3|v0|n0"), Error: "14: the expression divides by zero"},
		{Name: "undefined", Text: body("C0|v2"), Error: "12: variable 2 is used before its V segment"},
		{Name: "no such variable", Text: body("J0 1|2 1"), Error: "12: there is no variable 2"},
		{Name: "repeated", Text: body("C0|n0|C0|n0"), Error: "13: this C segment repeats"},
		{Name: "NaN", Text: body("J0 1|0 nan"), Error: `12: "nan" is not a number`},
		{Name: "boastful header", Text: strings.Replace(head, "|2 1", "|2000000000 1", 1) + "b|3|", Error: "12: the file is cut short"},
		{Name: "too many integers", Text: strings.Replace(head, "1|0 0 0 0 0", "1|2 1 0 0 0", 1), Error: "7: the header's kinds"},
	})
}

func TestConditions(t *testing.T) {
	// x2 is binary. Each model maximises x1 + 2·x2 with x1 in [0, 10].
	const header = "g3 1 1 0|2 0 1 0 0 1|0 0|0 0|0 0 0|0 0 0 1|1 0 0 0 0|0 2|0 0|0 0 0 0 0|O0 1|n0|b|0 0 10|0 0 1|G0 2|0 1|1 2|"
	const isOne, atMostFour = "o24|v1|n1|", "o23|v0|n4|"
	for segments, want := range map[string]string{
		"L0|o72|" + isOne + atMostFour + "n1|":                   "10",
		"L0|o72|" + isOne + "o24|o2|n2|v0|n17|n1|":               "21/2",
		"L0|o72|" + isOne + atMostFour + "o28|n7|v0|":            "7",
		"L0|o20|o34|" + isOne + "o23|v0|n9|":                     "11",
		"L0|o20|" + atMostFour + "o29|v1|n0.5|":                  "12",
		"L0|o20|o22|v1|n2|" + atMostFour + "S0 2 sosno|0 1|1 1|": "10",
		"L0|o72|" + isOne + "o22|v0|n4|n1|":                      "refused",
		"L0|o20|" + atMostFour + "o28|v0|n6|":                    "refused",
		"L0|o21|" + isOne + atMostFour:                           "refused",
	} {
		m, err := nl.Read("f", strings.NewReader(strings.ReplaceAll(header+segments, "|", "\n")), dialect.Options{})
		if want == "refused" {
			assert.ErrorContains(t, err, "logical constraints other than indicators are not supported")
			continue
		}
		require.NoError(t, err)
		result, err := exactcut.Solve(t.Context(), m, exactcut.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, result.Objective.RatString(), segments)
	}
}

func TestWriteSolution(t *testing.T) {
	p, err := nl.ReadProblem("plan", bytes.NewReader(content(t, samples[0])), dialect.Options{})
	require.NoError(t, err)
	var text strings.Builder
	values := []*big.Rat{big.NewRat(1, 3), big.NewRat(-5, 2), big.NewRat(1, 1), big.NewRat(1<<53+1, 1)}
	require.NoError(t, p.WriteSolution(&text, nl.Solution{Message: "a\n\nb", Outcome: nl.LimitWithPoint, Values: values, Bound: big.NewRat(7, 1)}))
	assert.Equal(t, "a|b||Options|3|1|1|0|3|0|4|4|0.3333333333333333|-2.5|1|9007199254740993|objno 0 400|suffix 6 1 10 0 0|bestbound|0 7|",
		strings.ReplaceAll(text.String(), "\n", "|"))
}

func FuzzRead(f *testing.F) {
	for _, path := range samples {
		f.Add(content(f, path))
	}
	f.Add([]byte(strings.ReplaceAll(body("V2 1 0|0 2|o0|v1|n1|C0|o54|2|v2|o2|v2|n2"), "|", "\n")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := nl.Read("f", bytes.NewReader(data), dialect.Options{}); err == nil {
			require.NoError(t, m.Validate())
		}
	})
}
