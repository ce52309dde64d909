package lifting

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The shared denominator is about the product of the determinants of all blocks
// that are lifted together, and every entry pays for its length. So a large
// system of many small blocks would cost the square of its size, unless each
// block keeps a denominator of its own.
const (
	// rowsPerBit sets the longest denominator that counts as short. The larger the
	// system, the longer the shared one that it would otherwise join.
	rowsPerBit = 8
	// manyBlocks is how many small blocks make it pay to solve them one by one. A
	// block is small if that many of its size would fit in the system.
	manyBlocks = 64
)

// substitution finds the unknowns with short values, and takes them off b.
type substitution struct {
	rows, cols [][]model.Term
	b, x       []rational.Rat
	known      []bool
	unknowns   []int32 // in each row
	singletons []int   // the rows that have had just one
}

func (s *System) substitute(ctx context.Context, rows, cols [][]model.Term, b, x []rational.Rat) error {
	n := len(rows)
	u := &substitution{rows: rows, cols: cols, b: b, x: x, known: make([]bool, n), unknowns: make([]int32, n), singletons: make([]int, 0, n)}
	for i, row := range rows {
		if u.unknowns[i] = int32(len(row)); len(row) == 1 {
			u.singletons = append(u.singletons, i)
		}
	}
	for k := 0; k < len(u.singletons); k++ { //nolint:intrange // the list grows
		if err := ctx.Err(); err != nil {
			return err
		}
		u.solveRow(u.singletons[k])
	}
	if n-len(u.singletons) < 2*manyBlocks {
		return nil
	}
	blocks := slices.DeleteFunc(blockOrder(rows, u.known), func(b block) bool { return len(b.rows) > n/manyBlocks })
	if several := slices.DeleteFunc(slices.Clone(blocks), func(b block) bool { return len(b.rows) == 1 }); len(several) < manyBlocks {
		return nil
	}
	for _, b := range blocks {
		if err := u.solveBlock(ctx, s, b); err != nil {
			return err
		}
	}
	return nil
}

// solveRow solves a row with one unknown.
func (u *substitution) solveRow(i int) {
	t := u.rows[i][slices.IndexFunc(u.rows[i], func(t model.Term) bool { return !u.known[t.Var] })]
	if value := u.b[i].Quo(t.Coef); !u.isLong(value) {
		u.accept(t.Var, value)
	}
}

// solveBlock solves a block, unless it depends on unknowns outside it.
func (u *substitution) solveBlock(ctx context.Context, whole *System, b block) error {
	rows, sides := make([][]model.Term, len(b.rows)), make([]rational.Rat, len(b.rows))
	for k, i := range b.rows {
		sides[k] = u.b[i]
		for _, t := range u.rows[i] {
			if place, inside := slices.BinarySearch(b.cols, t.Var); inside {
				rows[k] = append(rows[k], model.Term{Var: place, Coef: t.Coef})
			} else if !u.known[t.Var] {
				return nil
			}
		}
	}
	if len(rows) == 1 {
		u.solveRow(b.rows[0])
		return ctx.Err()
	}
	part, err := Factor(ctx, whole.field, rows, len(rows)) // regular, since the whole is
	if err != nil {
		return err
	}
	x := ratvec.New(len(rows), big.NewInt(1))
	if err := part.lift(ctx, rows, sides, false, x); err != nil {
		return err
	}
	values, err := x.Rats(ctx, 0, len(rows))
	if err == nil && !slices.ContainsFunc(values, u.isLong) {
		for k, value := range values {
			u.accept(b.cols[k], value)
		}
	}
	return err
}

func (u *substitution) isLong(value rational.Rat) bool {
	_, _, short := value.Words()
	return !short && value.Denom().BitLen() > len(u.rows)/rowsPerBit
}

func (u *substitution) accept(j int, value rational.Rat) {
	u.x[j], u.known[j] = value, true
	for _, t := range u.cols[j] {
		if !value.IsZero() {
			u.b[t.Var] = u.b[t.Var].Sub(t.Coef.Mul(value))
		}
		if u.unknowns[t.Var]--; u.unknowns[t.Var] == 1 {
			u.singletons = append(u.singletons, t.Var)
		}
	}
}
