package tableau_test

import (
	"fmt"
	"log"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/tableau"
)

// Two pivots by hand reach the optimum of the relaxation. The cut from the row of
// y then leads to the integer optimum.
func Example() {
	var b model.Builder
	x, y := b.Integer("x", model.AtLeast(0)), b.Integer("y", model.AtLeast(0))
	b.Row("wood", model.AtMost(6), x.Times(1), y.Times(1))
	b.Row("time", model.AtMost(45), x.Times(5), y.Times(9))
	b.Maximize(x.Times(5), y.Times(8))
	m, err := b.Model()
	check(err)
	t, err := tableau.FromModel(m)
	check(err)

	check(t.Pivot(1, 1)) // x takes the place of wood's slack
	check(t.Pivot(2, 2)) // and y that of time's
	fmt.Println("relaxation:", t.Values(), t.Objective())

	check(cuts.Strengthened.AddTo(t, 2))
	rows, cols := t.Size()
	for i := range rows {
		fmt.Print(t.Name(t.Basic(i)), " = ", t.At(i, 0))
		for j := 1; j < cols; j++ {
			fmt.Printf(" - (%s) %s", t.At(i, j), t.Name(t.Nonbasic(j)))
		}
		fmt.Println()
	}

	status, err := t.Reoptimize()
	check(err)
	fmt.Println("optimal:", status == tableau.Optimal, t.Values(), t.Objective())
	// Output:
	// relaxation: [9/4 15/4] 165/4
	// z = 165/4 - (5/4) wood - (3/4) time
	// x = 9/4 - (9/4) wood - (-1/4) time
	// y = 15/4 - (-5/4) wood - (1/4) time
	// cut1 = -1 - (-1) wood - (-1/3) time
	// optimal: true [0 5] 40
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
