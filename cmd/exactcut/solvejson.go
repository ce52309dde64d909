package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"math/big"
	"strings"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/rational"
)

// solveObject is what solve --json prints before the values.
type solveObject struct {
	Status         exactcut.Status `json:"status"`
	Reason         string          `json:"reason,omitempty"`
	Objective      *rational.Rat   `json:"objective"`
	Bound          *rational.Rat   `json:"bound"`
	Gap            *big.Rat        `json:"gap,omitempty"`
	Conflict       []string        `json:"conflict,omitzero"`
	Certified      bool            `json:"certified,omitempty"`
	Pivots         int64           `json:"pivots"`
	Cuts           int64           `json:"cuts"`
	GuardedCuts    int64           `json:"guarded_cuts"`
	GuardRestarted bool            `json:"guard_restarted,omitempty"`
	Nodes          int64           `json:"nodes"`
	Seconds        float64         `json:"seconds"`
}

func (a answer) object(summary bool) solveObject {
	o := solveObject{
		Status: a.Status, Reason: a.Reason, Objective: optional(a.objective()), Bound: optional(a.Bound),
		Certified: a.Certified, Pivots: a.Pivots, Cuts: a.Cuts, GuardedCuts: a.GuardedCuts,
		GuardRestarted: a.GuardRestarted, Nodes: a.Nodes, Seconds: a.Elapsed.Seconds(),
	}
	if a.Status == exactcut.Limit {
		o.Gap = spell.Gap(a.Objective, a.Bound)
	}
	if !summary {
		o.Conflict = a.Conflict
	}
	return o
}

// writeJSON streams the values after the other fields. They can run to hundreds of
// megabytes, which encoding/json would scan and copy several times.
func (a answer) writeJSON(w io.Writer, summary bool) error {
	var head bytes.Buffer
	if err := printJSON(&head, a.object(summary)); err != nil {
		return err
	}
	const bufferSize = 32 << 10
	out := &valueWriter{Writer: bufio.NewWriterSize(w, bufferSize)}
	out.WriteString(strings.TrimSuffix(head.String(), "}\n"))
	if !summary {
		out.field("values", a.Values, a.model.VarName)
		out.field("duals", a.Duals, a.model.RowName)
		out.field("reduced_costs", a.ReducedCosts, a.model.VarName)
		out.field("slacks", a.Slacks, a.model.RowName)
		out.field("farkas", a.Farkas, a.model.RowName)
		out.field("ray", a.Ray, a.model.VarName)
	}
	out.WriteString("}\n")
	return out.Flush()
}

type valueWriter struct {
	*bufio.Writer
	printer numtext.Printer
	text    []byte
}

// field writes an object that keeps the model's order, unless values is nil.
func (w *valueWriter) field(key string, values []*big.Rat, name func(int) string) {
	if values == nil {
		return
	}
	w.WriteString(`,"` + key + `":{`)
	for k, value := range values {
		if w.text = w.text[:0]; k > 0 {
			w.text = append(w.text, ',')
		}
		quoted, _ := json.Marshal(name(k)) // a string cannot fail
		w.text = append(append(w.text, quoted...), ':', '"')
		w.text = append(w.printer.AppendBig(w.text, value), '"')
		w.Write(w.text)
	}
	w.WriteByte('}')
}
