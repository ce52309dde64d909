package certificate

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/exactcut/exactcut/model"
)

// Completer proposes the multipliers of a gap: each term is a row's index and its
// weight. They are checked like any others, so it need not be trusted. Several
// goroutines call it at once.
type Completer interface {
	Complete(context.Context, *Gap) ([]model.Term, error)
}

// Gap is a step of VIPR 1.1 that is marked weak or incomplete, as exact SCIP writes
// them: it leaves some or all of its multipliers to be found. It is valid during
// the call of a [Completer].
type Gap struct {
	// Index is the number of the step among all rows, and Row is what it claims.
	Index int
	Row   model.Row
	// Reason is the text after "lin", starting with "weak" or "incomplete".
	Reason string
	// Vars is the number of variables, and Stated that of the problem's own rows,
	// which come first.
	Vars, Stated int
	// Global lists in order the earlier steps that are marked global. It must not be changed.
	Global []int
	// Earlier returns row i, unless that is no earlier row or is past its last use.
	Earlier func(i int) (model.Row, bool)
}

// gapKind returns "weak" or "incomplete" for a reason that is so marked, and else "".
func gapKind(reason []byte) string {
	in := scanner{buf: reason, midLine: true}
	if in.skip("lin") {
		for _, kind := range [...]string{"weak", "incomplete"} {
			if in.skip(kind) {
				return kind
			}
		}
	}
	return ""
}

// completion returns a proposed reason for s, to be verified as if the file gave it.
func (p *problem) completion(ctx context.Context, s *step, reason []byte) ([]byte, error) {
	if p.completer == nil {
		return nil, unchecked("the derivation is marked %q, and nothing was given to complete it", gapKind(reason))
	}
	_, rest, _ := bytes.Cut(reason, []byte("lin"))
	gap := &Gap{Index: int(s.index), Row: s.row.asModel(), Reason: string(rest), Vars: len(p.names), Stated: len(p.rowNames), Global: s.global}
	gap.Earlier = func(i int) (model.Row, bool) {
		if i < 0 || i >= int(s.index) || p.rows.at(int32(i)).lhs == nil {
			return model.Row{}, false
		}
		return p.rows.at(int32(i)).asModel(), true
	}
	multipliers, err := p.completer.Complete(ctx, gap)
	if err != nil {
		return nil, unchecked("the derivation is marked %q, and could not be completed: %v", gapKind(reason), err)
	}
	text := fmt.Appendf(nil, "lin %d", len(multipliers))
	for _, m := range multipliers {
		text = m.Coef.Append(fmt.Appendf(text, " %d ", m.Var))
	}
	return text, nil
}

// excused turns a fault that may be the completion's into no verdict.
func excused(err error) error {
	if fault, ok := errors.AsType[*Error](err); ok && !fault.Unchecked {
		return unchecked("the steps marked weak or incomplete could not be completed: %s", fault.Cause)
	}
	return err
}

func (r *row) asModel() model.Row {
	terms := make([]model.Term, len(r.lhs.index))
	for k, j := range r.lhs.index {
		terms[k] = model.Term{Var: int(j), Coef: coefficient(r.lhs, k)}
	}
	sides := sidesOf(r.sense, r.rhs)
	return model.Row{Terms: terms, Lower: sides.lower, Upper: sides.upper}
}
