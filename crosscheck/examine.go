package crosscheck

func newReport(o *Options) Report {
	open := Window{Fraction: 0.5}
	return Report{Windows: Windows{open, open}, Tolerances: o.EffectiveTolerances()}
}

func (r *Report) addSample(sample Sample, keep bool) {
	r.MaxDrift, r.MaxRelativeDrift = max(r.MaxDrift, sample.Drift), max(r.MaxRelativeDrift, sample.RelativeDrift)
	r.DigitsLost, r.MaxBits = max(r.DigitsLost, sample.DigitsLost), max(r.MaxBits, sample.Bits)
	if keep {
		r.Samples = append(r.Samples, sample)
	}
}

// verdict is how a test against ε compares with the truth.
type verdict uint8

const (
	right      verdict = iota
	spurious           // a fraction is seen where there is none
	overlooked         // a true fraction is taken for none
)

// examine takes in one number, as its distance from an integer in the twin and
// in truth.
func (w *Window) examine(seen, truth, eps float64, step int64) verdict {
	if truth == 0 {
		w.Noise = max(w.Noise, seen)
	} else {
		w.Fraction = min(w.Fraction, truth)
	}
	if w.ClosedAt == nil && w.Noise >= w.Fraction {
		w.ClosedAt = new(step)
	}
	switch {
	case truth == 0 && seen > eps:
		return spurious
	case truth != 0 && seen <= eps:
		return overlooked
	}
	return right
}

func (r *Report) examineValue(seen, truth, eps2 float64, step int64) {
	switch r.Windows.Eps2.examine(seen, truth, eps2, step) {
	case spurious:
		r.Dangers.SpuriousRow++
	case overlooked:
		r.Dangers.MissedRow++
	case right:
	}
}

func (r *Report) examineEntry(seen, truth, eps1 float64, step int64) (dropped bool) {
	switch r.Windows.Eps1.examine(seen, truth, eps1, step) {
	case spurious:
		r.Dangers.SpuriousCoefficient++
	case overlooked:
		r.Dangers.DroppedCoefficient++
		return true
	case right:
	}
	return false
}
