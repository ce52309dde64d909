package claim

import "slices"

// omission says what it means that a file does not list a variable.
type omission int

const (
	listsAll   omission = iota // the file is incomplete
	omitsZeros                 // the variable is zero
	eitherWay                  // zero, unless the file lists other zeros
	partial                    // the variable is to be solved for
)

// coverage says whether a file speaks of the continuous variables at all.
type coverage int

const (
	included     coverage = iota
	maybeLeftOut          // if it lists none of them
	leftOut
)

// setUnknown records a variable that the file lists without a value.
func (r *reader) setUnknown(name string) error {
	j, err := r.variable(name)
	if err == nil {
		err = r.store(j, numeral{})
	}
	r.claim.Unknown = append(r.claim.Unknown, j)
	return err
}

// listing sums up which variables a file has given values.
type listing struct {
	unlisted, unlistedContinuous []int
	hasZeros, hasContinuous      bool
}

func (r *reader) listing() listing {
	var l listing
	for j, line := range r.listedAt {
		continuous := !r.model.Vars[j].Integer
		if line != 0 {
			l.hasZeros, l.hasContinuous = l.hasZeros || r.values[j].value.IsZero(), l.hasContinuous || continuous
			continue
		}
		if l.unlisted = append(l.unlisted, j); continuous {
			l.unlistedContinuous = append(l.unlistedContinuous, j)
		}
	}
	return l
}

// settleUnlisted decides whether each variable without a value is zero, is to be
// solved for, or shows that the file is not whole.
func (r *reader) settleUnlisted() error {
	c, l := &r.claim, r.listing()
	if len(l.unlisted) == 0 {
		return nil
	}
	if r.start || r.omission == partial {
		c.MaybeZero = r.omission == omitsZeros && r.continuous != leftOut && len(c.Unknown) == 0
		c.Unknown = append(c.Unknown, l.unlisted...)
		return nil
	}
	zeros := r.omission == omitsZeros || r.omission == eitherWay && !l.hasZeros
	integersOnly := r.continuous == maybeLeftOut && !l.hasContinuous && r.model.HasIntegers()
	if len(l.unlistedContinuous) > 0 && (integersOnly || r.continuous == leftOut) {
		c.Unknown, c.MaybeZero = l.unlistedContinuous, integersOnly && zeros
		if !c.MaybeZero {
			l.unlisted = slices.DeleteFunc(l.unlisted, func(j int) bool { return !r.model.Vars[j].Integer })
		}
	}
	if c.Omitted = len(l.unlisted); c.Omitted == 0 || zeros {
		return nil
	}
	rule := "this format lists them all"
	if r.omission == eitherWay {
		rule = "it lists other zeros"
	}
	return r.fail("the file gives no value for %s (it lacks %d of the %d variables, and %s): "+
		"it is cut off, or belongs to another model", quote(r.model.VarName(l.unlisted[0])), c.Omitted, len(r.values), rule)
}
