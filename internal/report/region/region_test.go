package region

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
)

// drawn returns the records of a model from a picture of its map. ε1 runs from 1e-9
// on the left, and ε2 from 1e-9 at the top. A space is a run that is missing.
func drawn(model string, picture ...string) (records []sweep.Record) {
	outcomes := map[rune]crosscheck.Outcome{'.': crosscheck.Agrees, 'S': crosscheck.Suboptimal, 'T': crosscheck.Stalled}
	for j, row := range picture {
		for i, sign := range row {
			if sign != ' ' {
				r := sweep.Record{Model: model, Eps1: math.Pow10(i - 9), Eps2: math.Pow10(j - 9)}
				r.Outcome, r.Grid = outcomes[sign], sweep.Extent{Models: 1, Eps1: len(row), Eps2: len(picture)}
				records = append(records, r)
			}
		}
	}
	return records
}

func TestAdviceAvoidsACheapCellAtTheEdge(t *testing.T) {
	records := drawn("a",
		".SSSSS",
		"SS...S",
		"T....S",
		"SS...S",
		"SSS.SS")
	for k := range records[1:] {
		records[k+1].Twin.Pivots = 100
	}
	m := Maps(records)[0]
	assert.Equal(t, 12, m.SafeCells())
	assert.Equal(t, "Use ε1 = 1e-6 and ε2 = 1e-7: the model comes out right there. "+
		"Holding one, the other may range: ε1 from 1e-8 to 1e-5, ε2 from 1e-8 to 1e-5.", m.Advice())
}

func TestACellIsSafeOnlyForAllModels(t *testing.T) {
	m := Maps(append(drawn("a", "..S"), drawn("b", "T.T")...))[0]
	assert.Equal(t, 1, m.SafeCells())
	assert.Contains(t, m.Advice(), "Use ε1 = 1e-8 and ε2 = 1e-9: all 2 models")
	assert.Equal(t, 2, m.Of("a").SafeCells())
	assert.Equal(t, "1 suboptimal, 1 stalled", m.At(Place{2, 0}).Tally())
	sides := m.Sides()
	assert.Equal(t, []int{0, 2, 4}, []int{len(sides[0]), len(sides[1]), len(sides[2])})

	m = Maps(append(drawn("a", ".S"), drawn("b", "TT")...))[0]
	assert.Regexp(t, "^No pair .* ε1 = 1e-9 and ε2 = 1e-9, where 1 of 2 models", m.Advice())
}

func TestAMissingRunIsNotASafeOne(t *testing.T) {
	m := Maps(append(drawn("a", ".S"), drawn("b", " .")...))[0]
	assert.Zero(t, m.SafeCells())
	assert.Equal(t, "No advice yet: 1 of the grid's 4 runs are missing.", m.Advice())
}

func TestAPartOfASweepGetsNoConclusion(t *testing.T) {
	whole := drawn("a", "SSS", "S..", "S..")
	for count := 1; count < len(whole); count++ {
		m := Maps(whole[:count])[0]
		_, advised := m.Advised()
		assert.False(t, advised)
		assert.Equal(t, fmt.Sprintf("No advice yet: %d of the grid's 9 runs are missing.", 9-count), m.Advice())
		assert.Contains(t, m.SafeText(), "not known yet")
	}

	for k := range whole {
		whole[k].Grid.Models = 2
	}
	m := Maps(whole)[0]
	assert.Equal(t, []int{9, 0}, []int{m.Missing(), m.SafeCells()}, "a model has not been begun")
	assert.Equal(t, "4 of 9", m.Of("a").SafeText())

	for k := range whole {
		whole[k].Grid = sweep.Extent{}
	}
	assert.Regexp(t, "^No advice: .* do not say whether", Maps(whole[:3])[0].Advice())
}

func TestNumbersReadAsTyped(t *testing.T) {
	assert.Equal(t, []string{"0", "1e-9", "2.5e-14", "1e-1", "1"}, []string{Text(0), Text(1e-9), Text(2.5e-14), Text(0.1), Text(1)})
	assert.Equal(t, []string{"3.1e-9", "0.5", "120", "1.2e14"}, []string{Rough(3.14e-9), Rough(0.5), Rough(123), Rough(1.23e14)})
}
