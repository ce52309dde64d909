package sweep

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
)

// WriteCSV writes the records as a table with a header, a run to a line. If any
// is of rounds, their columns follow the others.
func WriteCSV(w io.Writer, records []Record) error {
	fields := (*Record).fields
	if slices.ContainsFunc(records, func(r Record) bool { return r.RoundsReport != nil }) {
		fields = func(r *Record) []field { return append(r.fields(), r.roundsFields()...) }
	}
	table := csv.NewWriter(w)
	var cells []string
	for _, f := range fields(&Record{}) {
		cells = append(cells, f.name)
	}
	if err := table.Write(cells); err != nil {
		return err
	}
	for k := range records {
		for column, f := range fields(&records[k]) {
			cells[column] = f.text
		}
		if err := table.Write(cells); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

type field struct{ name, text string }

func plain[T any](name string, value T) field { return field{name, fmt.Sprint(value)} }

func optional[T any](name string, value *T) field {
	if value == nil {
		return field{name: name}
	}
	return plain(name, *value)
}

// words marks text that a spreadsheet would run as a formula.
func words[T ~string](name string, value T) field {
	text := string(value)
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		text = "'" + text
	}
	return field{name, text}
}

func (r *Record) fields() []field {
	var divergence, shadowEnd, cutNumber *int64
	var amount *float64
	var invalid crosscheck.InvalidCut
	if r.FirstDivergence != nil {
		divergence = &r.FirstDivergence.Pivot
	}
	if r.ShadowEnd != nil {
		shadowEnd = &r.ShadowEnd.Pivot
	}
	if r.FirstInvalidCut != nil {
		invalid, cutNumber, amount = *r.FirstInvalidCut, &invalid.Cut, &invalid.Amount
	}
	d, w, t := r.Dangers, r.Windows, r.Tolerances
	return []field{
		words("model", r.Model), plain("cut", r.Cut), plain("rule", r.Rule), plain("precision", r.Precision),
		plain("eps1", r.Eps1), plain("eps2", r.Eps2), words("outcome", r.Outcome),
		words("exact_status", r.Exact.Status), optional("exact_objective", r.Exact.Objective),
		plain("exact_pivots", r.Exact.Pivots), plain("exact_cuts", r.Exact.Cuts),
		words("twin_status", r.Twin.Status), optional("twin_objective", r.Twin.Objective),
		plain("twin_pivots", r.Twin.Pivots), plain("twin_cuts", r.Twin.Cuts), words("twin_reason", r.Twin.Reason),
		plain("max_drift", r.MaxDrift), plain("max_relative_drift", r.MaxRelativeDrift),
		plain("digits_lost", r.DigitsLost), plain("max_bits", r.MaxBits),
		plain("spurious_coefficient", d.SpuriousCoefficient), plain("spurious_row", d.SpuriousRow),
		plain("dropped_coefficient", d.DroppedCoefficient), plain("missed_row", d.MissedRow),
		plain("eps1_noise", w.Eps1.Noise), plain("eps1_fraction", w.Eps1.Fraction), optional("eps1_closed_at", w.Eps1.ClosedAt),
		plain("eps2_noise", w.Eps2.Noise), plain("eps2_fraction", w.Eps2.Fraction), optional("eps2_closed_at", w.Eps2.ClosedAt),
		optional("first_divergence", divergence), optional("shadow_end", shadowEnd),
		optional("first_invalid_cut", cutNumber), optional("invalid_amount", amount),
		words("invalid_source", invalid.Source), words("invalid_danger", invalid.Danger),
		plain("literal_slack", r.LiteralSlack), plain("no_guard", r.NoGuard), plain("pivot_limit", r.PivotLimit),
		plain("pivot_tolerance", t.Pivot), plain("feasibility_tolerance", t.Feasibility), plain("tie_tolerance", t.Tie),
	}
}

func (r *Record) roundsFields() []field {
	o, found := r.Rounds, cmp.Or(r.RoundsReport, &crosscheck.RoundsReport{})
	c, rows := found.Cuts, found.SourceRows
	var worst *float64
	if found.WorstInvalidCut != nil {
		worst = &found.WorstInvalidCut.Amount
	}
	fields := []field{
		words("method", cmp.Or(r.Method, "cuts")), plain("rounds", o.Count), plain("rows_per_round", rows.PerRound), plain("dives", o.Dives),
		plain("points", o.Points), plain("node_limit", o.NodeLimit), plain("search", o.Search),
		plain("drop", o.Drop), plain("relax_side", o.RelaxSide), plain("relax_relative", o.RelaxRelative),
		plain("max_range", o.MaxRange), plain("max_support", o.MaxSupport), plain("support_share", o.SupportShare),
		plain("rows_fractional", rows.Fractional), plain("rows_taken", rows.Taken), plain("rows_rejected", rows.Rejected),
		plain("cuts_valid", c.Valid), plain("cuts_invalid", c.Invalid), plain("cuts_unknown", c.Unknown),
		plain("cuts_harmful", c.Harmful), plain("cuts_harmless", c.Harmless), plain("cuts_inherited", c.Inherited),
		optional("worst_amount", worst), optional("gap_closed", found.GapClosed), plain("known_points", found.KnownPoints),
	}
	if r.RoundsReport == nil {
		for k := range fields[1:] {
			fields[k+1].text = ""
		}
	}
	return fields
}
