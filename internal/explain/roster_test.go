package explain

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/model"
)

// flaw is what makes a roster infeasible.
type flaw string

const (
	shortDay    flaw = "short-day"    // one day needs more staff than there are
	shortMonth  flaw = "short-month"  // all days together do
	tightBudget flaw = "tight-budget" // the cheapest cover costs too much, which rests on most bounds
	oddCycle    flaw = "odd-cycle"    // halves of nurses would do
)

// roster puts nurses on three shifts a day: one shift a day at most, no early shift
// after a night, and a limit on the shifts of each.
func roster(nurses, days int, f flaw) *model.Model {
	const shifts = 3
	m := &model.Model{}
	x := func(nurse, day, shift int) int { return (nurse*days+day)*shifts + shift }
	for k := range nurses * days * shifts {
		m.Vars = append(m.Vars, model.Var{Cost: whole(1 + k*k%7), Lower: at(0), Upper: at(1), Integer: true})
	}
	add := func(name string, lower, upper model.Bound, count int, variable func(int) int) {
		r := model.Row{Name: name, Lower: lower, Upper: upper}
		for k := range count {
			r.Terms = append(r.Terms, model.Term{Var: variable(k), Coef: one})
		}
		m.Rows = append(m.Rows, r)
	}
	none, need, most := model.Bound{}, nurses/5, days*3/4
	if f == shortMonth {
		most = (need*shifts*days - 1) / nurses
	}
	for n := range nurses {
		add(fmt.Sprint("load_", n), none, at(most), days*shifts, func(k int) int { return x(n, 0, k) })
		for d := range days {
			add(fmt.Sprintf("once_%d_%d", n, d), none, at(1), shifts, func(s int) int { return x(n, d, s) })
			if d > 0 {
				add(fmt.Sprintf("rest_%d_%d", n, d), none, at(1), 2, func(k int) int { return x(n, d, k-1) })
			}
		}
	}
	for k := range days * shifts {
		demand := need
		if f == shortDay && k/shifts == days/2 {
			demand = nurses/shifts + 1
		}
		add(fmt.Sprint("cover_", k), at(demand), none, nurses, func(n int) int { return x(n, 0, k) })
	}
	if f == tightBudget {
		budget := model.Row{Name: "budget", Upper: at(need * days * shifts)}
		for j, v := range m.Vars {
			budget.Terms = append(budget.Terms, model.Term{Var: j, Coef: v.Cost})
		}
		m.Rows = append(m.Rows, budget)
	}
	const cycle = 5
	for n := 0; f == oddCycle && n < cycle; n++ {
		add(fmt.Sprint("pair_", n), at(1), at(1), 2, func(k int) int { return x((n+k)%cycle, days/2, 1) })
	}
	return m
}

func TestTheConflictOfARoster(t *testing.T) {
	e := explained(t, roster(6, 4, oddCycle))
	assert.Equal(t, []string{"pair_0", "pair_1", "pair_2", "pair_3", "pair_4"}, e.Conflict.Rows())
	assert.Empty(t, e.Conflict.Bounds())
	assert.NotEmpty(t, e.Conflict.Integers())

	e = explained(t, roster(6, 4, shortDay))
	assert.Subset(t, e.Conflict.Rows(), []string{"cover_6", "cover_7", "cover_8"})
	assert.Empty(t, e.Conflict.Integers())
	assert.Equal(t, "3", e.Repair.Total.String(), "nine shifts for six nurses")
}

// BenchmarkRoster solves and explains rosters of just over 1,000 rows.
func BenchmarkRoster(b *testing.B) {
	for _, f := range []flaw{shortDay, shortMonth, tightBudget, oddCycle} {
		m := roster(17, 28, f)
		b.Run(string(f), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(explained(b, m).Conflict.Model.Rows)), "conflict-rows")
			}
			b.ReportMetric(float64(len(m.Rows)), "rows")
		})
	}
}
