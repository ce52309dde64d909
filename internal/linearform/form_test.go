package linearform_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/linearform"
	"github.com/exactcut/exactcut/model"
)

// Certificates of every release are about this form. The rows were worked out from
// docs/conditions.md.
func TestVersion1(t *testing.T) {
	var b model.Builder
	x, y := b.Continuous("x", model.AtLeast(0)), b.Continuous("_y", model.Between(-1, 3))
	s, z := b.SemiContinuous("s", model.Between(2, 9)), b.Binary("z")
	b.Row("cap", model.AtMost(4), x.Times(1), y.Times(1)) // so x ≤ 5
	b.SOS1("", x, z)
	b.SOS1("", x, y, z)
	b.SOS2("", x, s, y, z)
	b.Indicator("", z, 0, model.AtLeast(1), y.Times(1), s.Times(1))
	m, err := b.Model()
	require.NoError(t, err)

	form := linearform.Of(m)
	require.NoError(t, form.Obstacle())
	var rows []string
	for _, row := range form.Rows[1:] {
		text := ""
		for _, term := range row.Terms {
			text += fmt.Sprintf("%v %s ", term.Coef, form.VarName(term.Var))
		}
		if row.Lower.Finite {
			rows = append(rows, text+">= "+row.Lower.Value.String())
		} else {
			rows = append(rows, text+"<= "+row.Upper.Value.String())
		}
	}
	assert.Equal(t, []string{
		"1 s -9 __s1 <= 0", "1 s -2 __s1 >= 0",
		"1 x 5 z <= 5",
		"1 x -5 __s2 <= 0", "1 _y 1 __s3 >= 0", "1 _y -3 __s3 <= 0", "1 __s2 1 __s3 1 z <= 1",
		"1 __s4 -1 __s5 >= 0", "1 x 5 __s4 <= 5", "1 s 9 __s5 <= 9", "1 _y 1 __s4 >= 0", "1 _y -3 __s4 <= 0", "1 z -1 __s5 <= 0",
		"1 _y 1 s 2 z >= 1",
	}, rows)

	m.Rows = nil
	assert.EqualError(t, linearform.Of(m).Obstacle(), "variable x needs an upper bound, for the linear form of set s1")
}
