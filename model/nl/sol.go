package nl

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// Outcome is what AMPL calls solve_result_num. Clients go by its hundreds.
type Outcome int

// The outcomes.
const (
	Solved            Outcome = 0
	Infeasible        Outcome = 200
	Unbounded         Outcome = 300
	LimitWithPoint    Outcome = 400
	LimitWithoutPoint Outcome = 470
)

// Solution is the content of a .sol file. What is unknown is nil.
type Solution struct {
	Message string
	Outcome Outcome
	// Values and Ray go by variable, and Duals by row.
	Values, Duals, Ray []*big.Rat
	Bound              *big.Rat
}

// WriteSolution writes the text of a .sol file, which also answers a binary .nl
// file. Clients read doubles, so each fraction is rounded to the nearest.
func (p *Problem) WriteSolution(w io.Writer, s Solution) error {
	out, h := bufio.NewWriter(w), &p.header
	for line := range strings.Lines(s.Message) {
		if line = strings.TrimSpace(line); line != "" { // an empty line ends the message
			fmt.Fprintln(out, line)
		}
	}
	options := len(h.options)
	if h.tolerance != "" {
		options += 2
	}
	fmt.Fprintf(out, "\nOptions\n%d\n", options)
	for _, n := range append(h.options, h.rows, len(s.Duals), h.vars, len(s.Values)) {
		fmt.Fprintln(out, n)
	}
	if h.tolerance != "" {
		fmt.Fprintln(out, h.tolerance)
	}
	for _, list := range [][]*big.Rat{s.Duals, s.Values} {
		for _, x := range list {
			fmt.Fprintln(out, asDouble(x))
		}
	}
	fmt.Fprintln(out, "objno", p.objective, int(s.Outcome))

	const realOfVariables, realOfObjectives = 4, 6
	if h.wantsSuffixes && s.Ray != nil {
		writeSuffix(out, realOfVariables, "unbdd", 0, s.Ray...)
	}
	if h.wantsSuffixes && s.Bound != nil && h.objectives > 0 {
		writeSuffix(out, realOfObjectives, "bestbound", p.objective, s.Bound)
	}
	return out.Flush()
}

func writeSuffix(w io.Writer, kind int, name string, first int, values ...*big.Rat) {
	fmt.Fprintf(w, "suffix %d %d %d 0 0\n%s\n", kind, len(values), len(name)+1, name)
	for k, x := range values {
		fmt.Fprintln(w, first+k, asDouble(x))
	}
}

func asDouble(x *big.Rat) string {
	const digits = 17
	nearest, _ := x.Float64()
	switch {
	case x.IsInt() && x.Num().IsInt64():
		return x.Num().String()
	case math.IsInf(nearest, 0):
		text, _ := rational.FromBig(x).Decimal(digits)
		return text
	}
	return strconv.FormatFloat(nearest, 'g', -1, 64)
}
