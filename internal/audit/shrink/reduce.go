package shrink

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"sort"

	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Each pass lists changes that could be made to the model, and finds a large set
// of them that keeps the fault by delta debugging: all at once, then by halves, by
// quarters, and at last one by one. Every accepted step makes the model smaller, so
// the passes can be repeated until none succeeds.

// specimen is a model that shows the fault, and a good point of it or nil.
type specimen struct {
	model *model.Model
	point []rational.Rat
}

// changes are count alterations of one model. apply makes those chosen, in a copy.
type changes struct {
	count int
	apply func(m *model.Model, chosen []bool)
}

type pass func(specimen) changes

type reducer struct {
	// judge reports whether a model shows the fault, and gives a good point of it.
	judge func(*model.Model) (point []rational.Rat, shows bool)
	best  specimen
	tried map[[sha256.Size]byte]bool
}

// coarse is how many parts the first round tries, so that no pass goes through a
// large model one by one while another could halve it.
const coarse = 8

// reduce makes the specimen smaller until no single change keeps the fault, or ctx ends.
func (r *reducer) reduce(ctx context.Context) {
	r.tried = map[[sha256.Size]byte]bool{}
	for ctx.Err() == nil {
		if !r.round(ctx, structural, coarse) && !r.round(ctx, structural, 0) && !r.round(ctx, cosmetic, 0) {
			return
		}
	}
}

// round runs the passes down to so many parts, or to single changes if that is 0,
// and reports whether the model got smaller.
func (r *reducer) round(ctx context.Context, passes []pass, parts int) bool {
	before := r.best.model
	for _, p := range passes {
		if ctx.Err() == nil {
			r.bisect(ctx, p(r.best), parts)
		}
	}
	return r.best.model != before
}

func (r *reducer) bisect(ctx context.Context, c changes, parts int) {
	base, chosen, open := r.best.model, make([]bool, c.count), make([]int, c.count)
	for k := range open {
		open[k] = k
	}
	choose := func(run []int, on bool) {
		for _, k := range run {
			chosen[k] = on
		}
	}
	for length := c.count; length > 0 && (parts == 0 || length*parts >= len(open)); length = min(length-1, (length+1)/2) {
		for start := 0; start < len(open) && ctx.Err() == nil; {
			run, candidate := open[start:min(start+length, len(open))], base.Clone()
			choose(run, true)
			if c.apply(candidate, chosen); r.try(candidate) {
				open = slices.Delete(open, start, start+len(run))
			} else {
				choose(run, false)
				start += length
			}
		}
	}
}

func (r *reducer) try(m *model.Model) bool {
	if len(m.Vars) == 0 {
		return false
	}
	if m = peer.Plain(m); slices.Compare(weight(m), weight(r.best.model)) >= 0 {
		return false
	}
	key := fingerprint(m)
	if r.tried[key] {
		return false
	}
	r.tried[key] = true
	point, shows := r.judge(m)
	if shows {
		r.best = specimen{m, point}
	}
	return shows
}

func fingerprint(m *model.Model) [sha256.Size]byte {
	return sha256.Sum256(fmt.Append(nil, m.Vars, m.Rows))
}

// weight orders models by their rows and variables, then by the other things that
// their files state, and then by their digits.
func weight(m *model.Model) []int {
	statements, digits := 0, 0
	count := func(stated ...bool) {
		for _, is := range stated {
			if is {
				statements++
			}
		}
	}
	for j := range m.Vars {
		v := &m.Vars[j]
		count(v.Integer, !v.Cost.IsZero(), v.Upper.Finite, !v.Lower.Equal(nonnegative))
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		statements += len(r.Terms)
		count(r.Lower.Finite, r.Upper.Finite && !r.IsEquality())
	}
	for _, x := range peer.Numbers(m) {
		digits += significant(*x)
	}
	return []int{len(m.Vars) + len(m.Rows), statements, digits}
}

// mostDigits is where the count of digits stops. No double holds as many.
const mostDigits = 18

// significant returns the count of the significant digits of x.
func significant(x rational.Rat) int {
	return 1 + sort.Search(mostDigits-1, func(k int) bool {
		_, exact := x.Decimal(k + 1)
		return exact
	})
}
