package solfile

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/exactcut/exactcut/rational"
)

// CheckMIPLIBName reports a name that MIPLIB's format, which has no quotes, cannot hold.
func CheckMIPLIBName(name string) error {
	if strings.ContainsFunc(name, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }) || strings.HasPrefix(name, "#") {
		return fmt.Errorf("MIPLIB's format cannot hold the name %q", name)
	}
	return nil
}

// FitsMIPLIB reports whether s has what that format can state: infeasibility, or a
// point with its objective.
func (s *Solution) FitsMIPLIB() bool { return s.Status == "infeasible" || s.Objective != nil }

// WriteMIPLIB writes a solution that fits, for other solvers to read. They read no
// fractions, so a value without a short decimal is rounded. Zeros are written too,
// because a reader of starts takes an absent value for unknown.
func (s *Solution) WriteMIPLIB(w io.Writer) error {
	out := bufio.NewWriter(w)
	if s.Objective == nil {
		fmt.Fprintln(out, "=infeas=")
		return out.Flush()
	}
	fmt.Fprintln(out, "=obj=", decimal(*s.Objective))
	for _, e := range s.Values {
		fmt.Fprintln(out, e.Name, decimal(e.Value))
	}
	return out.Flush()
}

func decimal(x rational.Rat) string {
	const digits = 30 // far beyond a double, for checkers that read decimals exactly
	if x.IsInt() {
		return x.String()
	}
	text, _ := x.Decimal(digits)
	return text
}
