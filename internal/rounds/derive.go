package rounds

import "math"

// isFractional tests a basic integer variable against ε2, and shows the observer
// how that compares with the truth.
func (r *run) isFractional(j int32) bool {
	value := r.round(r.lp.Value(int(j)))
	seen := distance(value, true)
	if r.shadow != nil {
		seen = r.compare(value, r.shadow.value(j), true, r.observer.Value)
	}
	return !r.Eps2Span.Within(seen, r.Eps2)
}

// compare measures one number of the twin, and returns the distance that it sees.
func (r *run) compare(value float64, exact number, integer bool, observe func(seen, truth float64)) (seen float64) {
	s, truth := &r.summary, exact.distance(integer)
	if seen = truth; r.Bits > 0 {
		drift := exact.errorOf(value)
		s.Drift, s.RelativeDrift = max(s.Drift, drift), max(s.RelativeDrift, drift/max(1, ratio(exact.num, exact.den)))
		if seen = distance(value, integer); !isFinite(seen) {
			seen = math.MaxFloat64
		}
	}
	s.Bits = max(s.Bits, exact.den.BitLen())
	observe(seen, truth)
	return seen
}

// derive makes the twin's cut from a row, and the exact one beside it. The shadow
// spends nothing on a row whose cut the twin rejects.
func (r *run) derive(source int32) (d *derivation, err error) {
	d = &derivation{}
	if r.Bits > 0 {
		if r.finish(d, r.twinCut(source)); d.cut == nil {
			return d, nil
		}
	}
	if r.shadow == nil {
		return d, nil
	}
	if d.row, err = r.shadow.row(r.ctx, source, r.scratch); err != nil || d.row.value.distance(true) == 0 {
		return d, err
	}
	d.dropped, d.exact = r.compareEntries(d.row), r.exactCut(d.row, nil)
	if r.Bits == 0 {
		believed := d.exact
		if len(d.dropped) > 0 {
			believed = r.exactCut(d.row, d.dropped)
		}
		if believed != nil {
			// The twin knows nothing of the faults of its earlier cuts.
			trusting := *believed
			trusting.debt = noCut.debt
			r.finish(d, r.safelyRounded(&trusting))
		}
	}
	return d, nil
}

func (r *run) finish(d *derivation, cut *draft) {
	if d.draft = cut; cut != nil {
		d.cut = r.guarded(cut)
	}
}

// compareEntries uses up r.seen, and returns the variables whose true fractions ε1 drops.
func (r *run) compareEntries(e *exactRow) map[int32]bool {
	dropped := map[int32]bool{}
	for k, v := range e.index {
		rest := &r.basis[v]
		seen := r.compare(r.seen[v], e.entry(k, rest), rest.integer, r.observer.Entry)
		if r.seen[v] = 0; r.Eps1Span.Within(seen, r.Eps1) {
			dropped[v] = true
		}
	}
	for v, noise := range r.seen {
		if noise != 0 {
			r.compare(noise, zero, r.basis[v].integer, r.observer.Entry)
		}
	}
	return dropped
}
