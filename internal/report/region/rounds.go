package region

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/number/numtext"
)

// IsRounds reports whether the twins of the map made rounds.
func (m *Map) IsRounds() bool { return m.Count > 0 }

// roundsName lists the settings of rounds that are not the default.
func roundsName(r crosscheck.Rounds) (parts []string) {
	for _, setting := range []struct {
		format string
		value  float64
	}{
		{"%.0f rows a round", float64(r.Rows)}, {"dives %.0f", float64(r.Dives)}, {"points %.0f", float64(r.Points)},
		{"node limit %.0f", float64(r.NodeLimit)}, {"searches %.0f", float64(r.Search)},
	} {
		if setting.value != 0 {
			parts = append(parts, fmt.Sprintf(setting.format, setting.value))
		}
	}
	if r.Safeguards != (crosscheck.Safeguards{}) {
		parts = append(parts, SafeguardsText(r.Safeguards))
	}
	return parts
}

// SafeguardsText names the safeguards that are on.
func SafeguardsText(g crosscheck.Safeguards) string {
	var parts []string
	add := func(on bool, text string) {
		if on {
			parts = append(parts, text)
		}
	}
	add(g.Drop > 0, "drop "+Text(g.Drop))
	add(g.RelaxSide > 0, "relax side "+Text(g.RelaxSide))
	add(g.RelaxRelative > 0, "relax relative "+Text(g.RelaxRelative))
	add(g.MaxRange > 0, "range "+Text(g.MaxRange))
	add(g.SupportShare > 0, fmt.Sprintf("support %d + %.4g%%", g.MaxSupport, 100*g.SupportShare))
	add(g.SupportShare == 0 && g.MaxSupport > 0, fmt.Sprintf("support %d", g.MaxSupport))
	return cmp.Or(strings.Join(parts, ", "), "no safeguards")
}

// Cuts sums the verdicts of runs that made rounds.
func (c Cell) Cuts() (sum crosscheck.CutCounts) {
	for _, r := range c {
		sum.Made, sum.Valid, sum.Invalid, sum.Unknown = sum.Made+r.Cuts.Made, sum.Valid+r.Cuts.Valid, sum.Invalid+r.Cuts.Invalid, sum.Unknown+r.Cuts.Unknown
		sum.Harmful, sum.Harmless, sum.Inherited = sum.Harmful+r.Cuts.Harmful, sum.Harmless+r.Cuts.Harmless, sum.Inherited+r.Cuts.Inherited
	}
	return sum
}

// GapClosed is the mean over the runs that have a gap, and reports whether any has.
func (c Cell) GapClosed() (mean float64, known bool) {
	count := 0
	for _, r := range c {
		if r.GapClosed != nil {
			mean, count = mean+*r.GapClosed, count+1
		}
	}
	return mean / float64(max(count, 1)), count > 0
}

// GapText words the mean gap closed.
func (c Cell) GapText() string {
	if gap, known := c.GapClosed(); known {
		return Percent(gap)
	}
	return "not known"
}

// Risk is the share of the cuts that are not proven harmless.
func (c Cell) Risk() float64 {
	cuts := c.Cuts()
	return Share(cuts.Made-cuts.Harmless, cuts.Made)
}

// Share is part/whole, or 0 of nothing.
func Share(part, whole int64) float64 { return float64(part) / float64(max(whole, 1)) }

// Percent writes a share to a tenth of a percent, and never as none or all unless it is.
func Percent(share float64) string {
	const visible = 0.0005
	switch {
	case share > 0 && share < visible:
		return "<0.1%"
	case share < 1 && share >= 1-visible:
		return ">99.9%"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// CutsText words the verdicts.
func CutsText(c crosscheck.CutCounts) string {
	return fmt.Sprintf("%d made: %d valid, %d invalid (%d harmful, %d inherited), %d unknown; %d proven harmless",
		c.Made, c.Valid, c.Invalid, c.Harmful, c.Inherited, c.Unknown, c.Harmless)
}

// Setting is a cell of a map of rounds.
type Setting struct {
	Map *Map
	Place
	Gap, Risk float64
	Failures  int // the runs that do not agree
	Harmful   int64
}

// Pair words the two ε.
func (s Setting) Pair() string { return s.Map.pair(s.Place) }

// Settings lists the cells of maps of rounds, in order.
func Settings(maps ...*Map) (settings []Setting) {
	for _, m := range maps {
		for i := range m.Eps1 {
			for j := range m.Eps2 {
				if runs := m.At(Place{i, j}); len(runs) > 0 {
					gap, _ := runs.GapClosed()
					settings = append(settings, Setting{m, Place{i, j}, gap, runs.Risk(), len(runs) - runs.Count(crosscheck.Agrees), runs.Cuts().Harmful})
				}
			}
		}
	}
	return settings
}

// Frontier returns the settings that no other beats in both risk and gap closed,
// from the least risk on. Harmful cuts close gap too, so only the settings with the
// fewest failures, and then the fewest harmful cuts, take part.
func Frontier(settings []Setting) (frontier []Setting) {
	byHarm := func(a, b Setting) int {
		return cmp.Or(cmp.Compare(a.Failures, b.Failures), cmp.Compare(a.Harmful, b.Harmful))
	}
	safest := slices.MinFunc(settings, byHarm)
	settings = slices.DeleteFunc(slices.Clone(settings), func(s Setting) bool { return byHarm(s, safest) > 0 })
	byRisk := func(a, b Setting) int { return cmp.Or(cmp.Compare(a.Risk, b.Risk), cmp.Compare(b.Gap, a.Gap)) }
	for _, s := range slices.SortedStableFunc(slices.Values(settings), byRisk) {
		if len(frontier) == 0 || s.Gap > frontier[len(frontier)-1].Gap {
			frontier = append(frontier, s)
		}
	}
	return frontier
}

// Best returns the least risky setting of the frontier that is nearly as strong as
// any. Another path through the rounds changes the gap closed by a few percent, so
// the very strongest is a matter of luck.
func Best(settings []Setting) Setting {
	const nearly = 0.95
	frontier := Frontier(settings)
	strongest := frontier[len(frontier)-1].Gap
	return frontier[max(0, slices.IndexFunc(frontier, func(s Setting) bool { return s.Gap >= nearly*strongest }))]
}

// Advice words a setting that [Best] has chosen, given the words for it.
func (s Setting) Advice(setting string) string {
	runs := s.Map.At(s.Place)
	found := fmt.Sprintf("%s of %s are proven harmless, and the gap closed is %s.",
		Percent(1-s.Risk), numtext.Count(runs.Cuts().Made, "cut"), runs.GapText())
	if s.Failures > 0 {
		return fmt.Sprintf("No setting on this grid is safe. The best is %s, where %d of %s fail, %s", setting, s.Failures, numtext.Count(len(runs), "model"), found)
	}
	return fmt.Sprintf("Use %s: no harmful cut is found there, %s", setting, found)
}

// Group is a set of finished maps that differ in one respect.
type Group []*Map

// groups sorts the finished maps of the same models by what is left of their
// variants and tolerances after blank.
func groups(maps []*Map, blank func(*sweep.Variant, *crosscheck.Tolerances)) (all []Group) {
	alike := func(a, b Map) bool {
		blank(&a.Variant, &a.Tolerances)
		blank(&b.Variant, &b.Tolerances)
		return a.Variant == b.Variant && a.Tolerances == b.Tolerances && slices.Equal(a.Models, b.Models)
	}
	for _, m := range maps {
		if k := slices.IndexFunc(all, func(g Group) bool { return alike(*g[0], *m) }); k >= 0 {
			all[k] = append(all[k], m)
		} else {
			all = append(all, Group{m})
		}
	}
	return slices.DeleteFunc(all, func(g Group) bool { return slices.ContainsFunc(g, func(m *Map) bool { return m.Missing() > 0 }) })
}

// BySafeguards groups the maps of rounds that differ in their safeguards alone.
func BySafeguards(maps []*Map) []Group {
	all := groups(maps, func(v *sweep.Variant, _ *crosscheck.Tolerances) { v.Safeguards = crosscheck.Safeguards{} })
	return slices.DeleteFunc(all, func(g Group) bool { return !g[0].IsRounds() })
}

// ByPrecision groups the maps that differ in their precision alone, and in the
// tolerances that go with it. It leaves out a map that has no other.
func ByPrecision(maps []*Map) []Group {
	all := groups(maps, func(v *sweep.Variant, t *crosscheck.Tolerances) {
		if v.Precision = crosscheck.Float64; v.Count == 0 {
			*t = crosscheck.Tolerances{}
		}
	})
	return slices.DeleteFunc(all, func(g Group) bool {
		return !slices.ContainsFunc(g, func(m *Map) bool { return m.Precision != g[0].Precision })
	})
}

// Advice chooses among all the settings of a group from [BySafeguards].
func (g Group) Advice() string {
	best := Best(Settings(g...))
	return fmt.Sprintf("Of all the safeguards tried in %s: %s", PrecisionText(best.Map.Precision),
		best.Advice(best.Pair()+" with "+SafeguardsText(best.Map.Safeguards)))
}
