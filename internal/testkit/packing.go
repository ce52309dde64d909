package testkit

import (
	"math/big"
	"math/rand/v2"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Packing returns a knapsack with several rows, whose tree has about a thousand nodes,
// and its optimum by enumeration. Seeds differ in the sense, the constant, and in
// having a continuous variable that buys room in the first row.
func Packing(seed uint64) (*model.Model, *big.Rat) {
	const items, rows, price = 22, 4, 3
	rng := rand.New(rand.NewPCG(seed, 17))
	m := &model.Model{Maximize: seed%2 == 0, Constant: rational.Int(int64(seed % 3)), Rows: make([]model.Row, rows)}
	sign := map[bool]int64{true: 1, false: -1}[m.Maximize]
	zero, mixed := model.At(rational.Rat{}), seed%4 >= 2
	var weight [items][rows]int64
	var value [items]int64
	var room [rows]int64
	for j := range items {
		for i := range rows {
			weight[j][i] = 20 + rng.Int64N(180)
			value[j], room[i] = value[j]+weight[j][i], room[i]+weight[j][i]/2
			m.Rows[i].Terms = append(m.Rows[i].Terms, model.Term{Var: j, Coef: rational.Int(weight[j][i])})
			m.Rows[i].Upper = model.At(rational.Int(room[i]))
		}
		value[j] += rng.Int64N(30)
		m.Vars = append(m.Vars, model.Var{Cost: rational.Int(sign * value[j]), Lower: zero, Upper: model.At(rational.Int(1)), Integer: true})
	}
	if mixed {
		m.Vars = append(m.Vars, model.Var{Cost: rational.New(-sign*price*1000, 999), Lower: zero})
		m.Rows[0].Terms = append(m.Rows[0].Terms, model.Term{Var: items, Coef: rational.Int(-1)})
	}
	var most func(j int, room [rows]int64, sum int64) int64 // in 999ths
	most = func(j int, room [rows]int64, sum int64) int64 {
		if min(room[1], room[2], room[3]) < 0 || room[0] < 0 && !mixed {
			return 0
		}
		if j == items {
			return 999*sum + price*1000*min(0, room[0])
		}
		without := most(j+1, room, sum)
		for i := range room {
			room[i] -= weight[j][i]
		}
		return max(without, most(j+1, room, sum+value[j]))
	}
	return m, new(big.Rat).Add(big.NewRat(sign*most(0, room, 0), 999), m.Constant.Big())
}
