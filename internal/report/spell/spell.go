// Package spell puts the parts of a model into words, in the user's names.
package spell

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Number is x exactly and as one word: a decimal if it has a short one, and else a fraction.
func Number(x rational.Rat) string {
	const digits = 17 // all that a double holds
	if text, exact := x.Decimal(digits); exact {
		return text
	}
	return x.String()
}

// Row writes row i with its name, much as an LP file would.
func Row(m *model.Model, i int) string { return m.RowName(i) + ": " + Constraint(m, i) }

// Constraint is [Row] without the name. It abridges a long row.
func Constraint(m *model.Model, i int) string {
	const mostTerms = 12
	r := &m.Rows[i]
	var words []string
	if r.Lower.Finite && r.Upper.Finite && !r.IsEquality() {
		words = append(words, Number(r.Lower.Value), "<=")
	}
	for k, t := range r.Terms[:min(len(r.Terms), mostTerms)] {
		if t.Coef.Sign() < 0 {
			words = append(words, "-")
		} else if k > 0 {
			words = append(words, "+")
		}
		if coef := t.Coef.Abs(); !coef.Equal(rational.Int(1)) {
			words = append(words, Number(coef))
		}
		words = append(words, m.VarName(t.Var))
	}
	if len(r.Terms) == 0 {
		words = append(words, "0")
	} else if rest := len(r.Terms) - mostTerms; rest > 0 {
		words = append(words, "+ ... ("+numtext.Count(rest, "more term")+")")
	}
	switch {
	case r.IsEquality():
		words = append(words, "=", Number(r.Upper.Value))
	case r.Upper.Finite:
		words = append(words, "<=", Number(r.Upper.Value))
	case r.Lower.Finite:
		words = append(words, ">=", Number(r.Lower.Value))
	}
	return strings.Join(words, " ")
}

// Size gives the sense and the size of m.
func Size(m *model.Model) string {
	sense, integers, nonzeros := "minimise", 0, 0
	if m.Maximize {
		sense = "maximise"
	}
	for j := range m.Vars {
		if m.Vars[j].Integer {
			integers++
		}
	}
	for i := range m.Rows {
		nonzeros += len(m.Rows[i].Terms)
	}
	conditions := ""
	for k, count := range [...]int{len(m.Sets), len(m.Indicators), len(m.Semis)} {
		if count > 0 {
			conditions += ", " + numtext.Count(count, [...]string{"special ordered set", "indicator", "semi-continuous variable"}[k])
		}
	}
	return fmt.Sprintf("%s over %s (%d integer), %s, %s",
		sense, numtext.Count(len(m.Vars), "variable"), integers, numtext.Count(len(m.Rows), "row"), numtext.Count(nonzeros, "nonzero")) + conditions
}

// Variables returns the indexes of m's variables in the natural order of their
// names, in which x2 comes before x10.
func Variables(m *model.Model) []int {
	order, names := make([]int, len(m.Vars)), make([]string, len(m.Vars))
	for j := range order {
		order[j], names[j] = j, m.VarName(j)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(compareNames(names[a], names[b]), a-b) })
	return order
}

// compareNames compares runs of digits by value, and all else by byte.
func compareNames(a, b string) int {
	for a != "" && b != "" {
		m, n := leadingDigits(a), leadingDigits(b)
		if m == 0 || n == 0 {
			if a[0] != b[0] {
				return cmp.Compare(a[0], b[0])
			}
			a, b = a[1:], b[1:]
			continue
		}
		x, y := strings.TrimLeft(a[:m], "0"), strings.TrimLeft(b[:n], "0")
		if order := cmp.Or(len(x)-len(y), strings.Compare(x, y)); order != 0 {
			return order
		}
		a, b = a[m:], b[n:]
	}
	return len(a) - len(b)
}

func leadingDigits(text string) (count int) {
	for count < len(text) && '0' <= text[count] && text[count] <= '9' {
		count++
	}
	return count
}
