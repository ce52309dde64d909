// Package lifting solves sparse linear systems with integer coefficients exactly.
//
// Unknowns that follow by substitution, alone or in small blocks, are found that
// way while their values stay short. The rest come from Dixon's p-adic lifting
// (1982): one factorization modulo a prime p yields the solution a digit in base
// p at a time, in machine words, however long its numbers are.
package lifting

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// System is a factored matrix.
type System struct {
	rows, cols [][]model.Term
	field      modular.Field
	lu         *modular.LU
}

// Factor factors the matrix with the given rows, whose coefficients are nonzero
// integers, modulo the prime of field.
func Factor(ctx context.Context, field modular.Field, rows [][]model.Term, cols int) (*System, error) {
	counts, nonzeros := make([]int, cols), 0
	for _, row := range rows {
		nonzeros += len(row)
		for _, t := range row {
			counts[t.Var]++
		}
	}
	s := &System{rows: rows, cols: make([][]model.Term, cols), field: field}
	terms, entries := make([]model.Term, nonzeros), make([]modular.Entry, 0, nonzeros)
	for j, count := range counts {
		s.cols[j], terms = terms[:0:count], terms[count:]
	}
	residues := make([][]modular.Entry, len(rows))
	for i, row := range rows {
		for _, t := range row {
			s.cols[t.Var] = append(s.cols[t.Var], model.Term{Var: i, Coef: t.Coef})
			if r := residue(field, t.Coef); r != 0 {
				entries = append(entries, modular.Entry{Index: int32(t.Var), Value: r})
			}
		}
		residues[i], entries = entries[:len(entries):len(entries)], entries[len(entries):]
	}
	var err error
	s.lu, err = modular.Factor(ctx, field, residues, cols)
	return s, err
}

func residue(f modular.Field, integer rational.Rat) uint64 {
	if n, ok := digit(f, integer); ok {
		return f.Residue(n)
	}
	n := integer.Num()
	return n.Mod(n, new(big.Int).SetUint64(f.P)).Uint64()
}

// Pivots returns the rows and columns of a part of the matrix that is
// nonsingular, and as large as can be modulo the prime.
func (s *System) Pivots() (rows, cols []int32) { return s.lu.Rows, s.lu.Cols }

// Regular reports whether the matrix is square and nonsingular modulo the prime.
// Only then may it be solved with.
func (s *System) Regular() bool { return len(s.lu.Rows) == len(s.rows) && len(s.rows) == len(s.cols) }

// Solve returns the x with A·x = b, or with Aᵀ·x = b if transposed. It
// overwrites b.
func (s *System) Solve(ctx context.Context, b []rational.Rat, transposed bool) (*ratvec.Vector, error) {
	rows, cols := s.rows, s.cols
	if transposed {
		rows, cols = cols, rows
	}
	x := ratvec.New(len(b), big.NewInt(1))
	if err := s.substitute(ctx, rows, cols, b, x.Short); err != nil {
		return nil, err
	}
	return x, s.lift(ctx, rows, b, transposed, x)
}

// lift solves for b, and puts the solution in the long parts of x.
func (s *System) lift(ctx context.Context, rows [][]model.Term, b []rational.Rat, transposed bool, x *ratvec.Vector) error {
	if !slices.ContainsFunc(b, func(r rational.Rat) bool { return !r.IsZero() }) {
		return ctx.Err()
	}
	scale := rational.Int(1)
	for _, r := range b {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !r.IsInt() {
			scale = rational.GCD(scale, r)
		}
	}
	for i, r := range b {
		if err := ctx.Err(); err != nil {
			return err
		}
		b[i] = r.Quo(scale)
	}
	l, err := newLifter(ctx, s.field, s.lu.Solver(transposed), rows, b)
	if err != nil {
		return err
	}
	den, err := l.solve(ctx, x)
	if err == nil {
		x.Den = den.Mul(den, scale.Denom())
	}
	return err
}
