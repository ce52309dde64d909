package audit_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model/modelfile"
)

// The optimum is 3 + 4 - 2 + 1 = 6, with b = 3, w = 4, s = 2 and z = 1.
const withConditions = `max
 obj: a + b + w - s + z
st
 need: s >= 1
 limit: z = 1 -> w <= 4
 other: z = 0 -> w <= 1
bounds
 a <= 2
 b <= 3
 2 <= s <= 9
binary
 z
semi-continuous
 s
sos
 pick: S1:: a:1 b:2
end`

func TestConditions(t *testing.T) {
	m, err := modelfile.Decode("m.lp", strings.NewReader(withConditions), modelfile.Options{})
	require.NoError(t, err)
	for _, c := range []struct {
		objective, values string
		verdict           audit.Verdict
		worst             audit.Kind
	}{
		{"6", "b 3|w 4|s 2|z 1|indslack_other 3", audit.Confirmed, ""},
		{"6", "a 1e-8|b 3|w 4|s 2|z 1", audit.Repaired, audit.Set},
		{"6", "b 3|w 4|s 1.99999999|z 1", audit.Repaired, audit.SemiContinuous},
		{"6", "b 3|w 4.00000001|s 2|z 1", audit.Repaired, audit.Indicator},
		{"5", "a 2|w 4|s 2|z 1", audit.Suboptimal, ""},
		{"8", "a 2|b 3|w 4|s 2|z 1", audit.InfeasiblePoint, audit.Set},
		{"7", "b 3|w 4|s 1|z 1", audit.InfeasiblePoint, audit.SemiContinuous},
		{"7", "b 3|w 5|s 2|z 1", audit.InfeasiblePoint, audit.Indicator},
	} {
		text := "solution status: optimal solution found\nobjective value: " + c.objective + "\n" + strings.ReplaceAll(c.values, "|", "\n") + "\n"
		claimed, err := claim.Decode("m.sol", strings.NewReader(text), m)
		require.NoError(t, err)
		result, err := audit.Run(t.Context(), m, claimed, audit.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.verdict, result.Verdict, "%s: %s", c.values, result.Summary)
		assert.Equal(t, "6", result.Optimum.String())
		if assert.Equal(t, c.worst != "", len(result.Violations) > 0, c.values) && c.worst != "" {
			assert.Equal(t, c.worst, result.Violations[0].Kind)
		}
	}
}
