package vipr

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Sense is the relation of a row, as the format spells it.
type Sense byte

// The three relations.
const (
	Less    Sense = 'L'
	Equal   Sense = 'E'
	Greater Sense = 'G'
)

// Row is the statement Σ Terms (Sense) Side, over the model's variables.
type Row struct {
	Sense     Sense
	Side      rational.Rat
	Terms     []model.Term
	objective bool
}

// Multiplier is one summand of a combination. To derive a ≥ row, ≥ rows take
// positive weights and ≤ rows negative ones; to derive a ≤ row, the reverse.
type Multiplier struct {
	Row    Ref
	Weight rational.Rat
}

// Absurdity returns 0 ≥ 1, which any absurd row implies.
func Absurdity() Row { return Row{Sense: Greater, Side: rational.Int(1)} }

// ObjectiveBound returns the row "the objective is no better than value", in the
// model's sense and with its constant.
func (s *statement) ObjectiveBound(value rational.Rat) Row {
	if s.model.Maximize {
		return Row{Sense: Less, Side: value, objective: true}
	}
	return Row{Sense: Greater, Side: value, objective: true}
}

// Assume adds row as an assumption, for Unsplit to discharge.
func (w *Writer) Assume(row Row) Ref { return w.Emit(draft(row, "asm")) }

// Combine derives row from a combination that implies it. Multipliers on the
// same row are added up, and zero ones are dropped.
func (w *Writer) Combine(row Row, multipliers []Multiplier) Ref {
	return w.Emit(combination(row, "lin", multipliers))
}

// Round is Combine with the side rounded to an integer. The combination has
// integer coefficients, on integer variables only.
func (w *Writer) Round(row Row, multipliers []Multiplier) Ref {
	return w.Emit(combination(row, "rnd", multipliers))
}

// Unsplit derives row from two rows that each imply it, under the assumptions
// πx ≤ k and πx ≥ k+1 in either order.
func (w *Writer) Unsplit(row Row, first, firstAssumption, second, secondAssumption Ref) Ref {
	d := draft(row, "")
	d.Unsplit(first, firstAssumption, second, secondAssumption)
	return w.Emit(d)
}

// Bound derives ObjectiveBound(value). The multipliers are those of the
// minimisation form: they sum to a ≥ row whose terms are the costs, negated if
// the model maximises, and they leave the constant out.
func (w *Writer) Bound(value rational.Rat, multipliers []Multiplier) Ref {
	all := slices.Clone(multipliers)
	if w.model.Maximize {
		for k := range all {
			all[k].Weight = all[k].Weight.Neg()
		}
	}
	return w.Combine(w.ObjectiveBound(value), append(all, Multiplier{w.constant, w.model.Constant}))
}

// Cutoff derives "the objective is no worse than value", which the claim's point
// must attain or beat.
func (w *Writer) Cutoff(value rational.Rat) Ref {
	row := Row{Sense: Less, Side: value, objective: true}
	if w.model.Maximize {
		row.Sense = Greater
	}
	d := draft(row, "sol")
	d.traits |= bySolution
	return w.Emit(d)
}

// Objective returns the terms of the objective, the constant's among them.
func (s *statement) Objective() []model.Term { return s.objective }

// Constant returns the equality that fixes the constant's variable at 1, or NoRef.
func (s *statement) Constant() Ref { return s.constant }

func draft(row Row, rule string) *Draft {
	d := &Draft{Text: append(append(appendRow(nil, row), " { "...), rule...)}
	if row.objective {
		d.traits = onObjective
	}
	return d
}

// Unsplit ends a draft, which holds a row, with the rule uns and its four references.
func (d *Draft) Unsplit(first, firstAssumption, second, secondAssumption Ref) {
	d.Text, d.traits = append(d.Text, "uns"...), d.traits|bySplit
	for _, ref := range [...]Ref{first, firstAssumption, second, secondAssumption} {
		d.Cite(ref)
	}
}

func combination(row Row, rule string, multipliers []Multiplier) *Draft {
	sorted := slices.Clone(multipliers)
	slices.SortFunc(sorted, func(a, b Multiplier) int { return cmp.Compare(a.Row, b.Row) })
	merged := sorted[:0]
	for _, m := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Row == m.Row {
			merged[last].Weight = merged[last].Weight.Add(m.Weight)
		} else {
			merged = append(merged, m)
		}
	}
	merged = slices.DeleteFunc(merged, func(m Multiplier) bool { return m.Weight.IsZero() })
	d := draft(row, rule)
	d.Text = strconv.AppendInt(append(d.Text, ' '), int64(len(merged)), 10)
	for _, m := range merged {
		d.Cite(m.Row)
		d.Text = m.Weight.Append(append(d.Text, ' '))
	}
	return d
}

func appendRow(line []byte, row Row) []byte {
	line = append(row.Side.Append(append(line, byte(row.Sense), ' ')), ' ')
	if row.objective {
		return append(line, "OBJ"...)
	}
	return appendTerms(line, row.Terms)
}

func appendTerms(line []byte, terms []model.Term) []byte {
	count := 0
	for _, t := range terms {
		if !t.Coef.IsZero() {
			count++
		}
	}
	line = strconv.AppendInt(line, int64(count), 10)
	for _, t := range terms {
		if !t.Coef.IsZero() {
			line = strconv.AppendInt(append(line, ' '), int64(t.Var), 10)
			line = t.Coef.Append(append(line, ' '))
		}
	}
	return line
}
