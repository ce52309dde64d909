package standard

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
)

// numbering returns the variables in the user's order. An LP file lists them as
// they first appear, which puts x3 before x1 if x1 costs nothing; so where all
// the names are one stem and a number, the numbers decide.
func numbering(m *model.Model) []int {
	order, numbers := make([]int, len(m.Vars)), make([]int, len(m.Vars))
	numbered, firstStem := true, ""
	for j := range order {
		name := m.VarName(j)
		stem := strings.TrimRight(name, "0123456789")
		if j == 0 {
			firstStem = stem
		}
		number, err := strconv.Atoi(name[len(stem):])
		order[j], numbers[j], numbered = j, number, numbered && err == nil && stem == firstStem
	}
	if numbered {
		slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(numbers[j], numbers[k]) })
	}
	return order
}
