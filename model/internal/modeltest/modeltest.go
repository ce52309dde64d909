// Package modeltest lets the tests of the readers state a model in one line.
package modeltest

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
)

// Describe returns text such as "max 3x 2y +1; c[,4] 1x 1y; x[0,] y[0,1]int".
func Describe(m *model.Model) string {
	var text strings.Builder
	if m.Maximize {
		text.WriteString("max")
	} else {
		text.WriteString("min")
	}
	for j, v := range m.Vars {
		if !v.Cost.IsZero() {
			fmt.Fprintf(&text, " %v%s", v.Cost, m.VarName(j))
		}
	}
	if !m.Constant.IsZero() {
		fmt.Fprintf(&text, " +%v", m.Constant)
	}
	for i, row := range m.Rows {
		fmt.Fprintf(&text, "; %s%s", m.RowName(i), interval(row.Lower, row.Upper))
		for _, t := range row.Terms {
			fmt.Fprintf(&text, " %v%s", t.Coef, m.VarName(t.Var))
		}
	}
	text.WriteString(";")
	for j, v := range m.Vars {
		fmt.Fprintf(&text, " %s%s", m.VarName(j), interval(v.Lower, v.Upper))
		if v.Integer {
			text.WriteString("int")
		}
	}
	describeConditions(&text, m)
	return text.String()
}

func describeConditions(text *strings.Builder, m *model.Model) {
	for k, set := range m.Sets {
		fmt.Fprintf(text, "; %s S%d", m.SetName(k), set.Type)
		for _, j := range set.Vars {
			text.WriteString(" " + m.VarName(j))
		}
	}
	for k, in := range m.Indicators {
		fmt.Fprintf(text, "; %s=%d -> %s%s", m.VarName(in.Var), in.Value, m.IndicatorName(k), interval(in.Lower, in.Upper))
		for _, t := range in.Terms {
			fmt.Fprintf(text, " %v%s", t.Coef, m.VarName(t.Var))
		}
	}
	for _, semi := range m.Semis {
		fmt.Fprintf(text, "; %s 0 or %s", m.VarName(semi.Var), interval(semi.Lower, semi.Upper))
	}
}

func interval(lower, upper model.Bound) string {
	var ends [2]string
	for k, b := range [...]model.Bound{lower, upper} {
		if b.Finite {
			ends[k] = b.Value.String()
		}
	}
	return "[" + ends[0] + "," + ends[1] + "]"
}

// Case is a file and what must come of it.
type Case struct {
	Name    string
	Text    string // with | for the line end
	Options dialect.Options
	Want    string // as Describe gives it
	Warning string // how the first warning starts after the file's name; empty if there is none
	Sloppy  bool   // the text is not for CBC or HiGHS, so warnings that name them do not count
	Error   string // likewise for the error
}

// Run checks a reader against the cases.
func Run(t *testing.T, read func(string, io.Reader, dialect.Options) (*model.Model, error), cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			var warnings []string
			c.Options.Warn = func(w string) {
				if !c.Sloppy || !strings.Contains(w, "CBC") && !strings.Contains(w, "HiGHS") {
					warnings = append(warnings, w)
				}
			}
			m, err := read("f", strings.NewReader(strings.ReplaceAll(c.Text, "|", "\n")), c.Options)
			if c.Error != "" {
				require.ErrorContains(t, err, "f:"+c.Error)
				return
			}
			require.NoError(t, err)
			require.NoError(t, m.Validate())
			assert.Equal(t, c.Want, Describe(m))
			if c.Warning == "" {
				assert.Empty(t, warnings)
				return
			}
			require.NotEmpty(t, warnings)
			assert.Contains(t, warnings[0], "f:"+c.Warning)
		})
	}
}
