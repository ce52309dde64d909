package lp

import (
	"bytes"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// readBound reads "x free", "x ≤ u", "l ≤ x" or "l ≤ x ≤ u", with any comparison.
func (p *parser) readBound() error {
	if p.kind == label {
		p.advance()
	}
	if p.kind == sign || p.atLimit() {
		return p.readEnclosingBound()
	}
	j, err := p.readDeclared()
	switch {
	case err != nil:
		return err
	case p.kind == name && reading.Is(p.text, "free"):
		p.SetBound(j, reading.Both, model.Bound{})
		p.advance()
		return nil
	case p.kind != comparison:
		return p.unexpected("<=, >=, = or free (a bound has one variable and no coefficient)")
	}
	return p.readTrailingBound(j)
}

func (p *parser) readEnclosingBound() error {
	limit, err := p.readSignedLimit()
	if err != nil {
		return err
	}
	if p.kind != comparison {
		return p.unexpected("<=, >= or = (a bound has one variable and no coefficient)")
	}
	first := p.end
	p.advance()
	j, err := p.readDeclared()
	if err == nil {
		err = p.citingPrevious(func() error { return p.SetLimit(j, -first, limit) })
	}
	switch {
	case err != nil:
		return err
	case p.kind != comparison:
		return p.endBound()
	case p.end != first || first == reading.Both:
		return p.Errorf("two comparisons must both be <= or both be >=")
	}
	return p.readTrailingBound(j)
}

func (p *parser) readTrailingBound(j int) error {
	end := p.end
	p.advance()
	limit, err := p.readSignedLimit()
	if err == nil {
		err = p.citingPrevious(func() error { return p.SetLimit(j, end, limit) })
	}
	if err != nil {
		return err
	}
	return p.endBound()
}

// endBound allows another bound on the same line. One that opens with a sign must
// go on with a number and a comparison, as no sum does.
func (p *parser) endBound() error {
	if p.firstWord || p.kind != sign {
		return nil
	}
	rest := trimLeft(p.rest)
	if size := bytes.IndexAny(rest, "<>="); size > 0 {
		limit := bytes.TrimSpace(rest[:size])
		if _, err := rational.ParseBytes(limit); err == nil || reading.IsInfinity(limit) {
			return nil
		}
	}
	return p.unexpected("the end of the bound (a bound has one variable and one number on each side)")
}

func (p *parser) readSignedLimit() (reading.Limit, error) {
	negative := p.readSigns()
	if !p.atLimit() {
		return reading.Limit{}, p.unexpected("a number")
	}
	return p.readLimit(negative)
}

// readDeclared reads a variable that is given a bound or a type. Writers declare
// unused variables this way, but a misspelt name looks just the same.
func (p *parser) readDeclared() (int, error) {
	if p.kind != name {
		return 0, p.unexpected("a variable")
	}
	p.warmNames()
	j, isNew := p.Variable(p.text)
	if isNew {
		if err := p.checkNewVariable(leftSide); err != nil {
			return 0, err
		}
		p.Warnf("the variable %s is in neither the objective nor a row", reading.Quote(p.text))
	}
	p.advance()
	return j, nil
}

func (p *parser) readInteger(binary bool) error {
	line := p.At
	j, err := p.readDeclared()
	if err != nil {
		return err
	}
	p.Model.Vars[j].Integer = true
	if binary {
		p.binaries = append(p.binaries, make([]int, len(p.Model.Vars)-len(p.binaries))...)
		p.binaries[j] = line
	}
	return nil
}

// boundBinaries settles the bounds of each binary variable, which solvers do in
// three ways if the file states some.
func (p *parser) boundBinaries() {
	zero, one := model.At(rational.Rat{}), model.At(rational.Int(1))
	for j, line := range p.binaries {
		if line == 0 {
			continue
		}
		v := &p.Model.Vars[j]
		if !p.Stated(j, reading.Upper) {
			v.Upper = one
		}
		wideBelow, wideAbove := !v.Lower.Finite || v.Lower.Value.Sign() < 0, !v.Upper.Finite || v.Upper.Value.Cmp(one.Value) > 0
		chosen := p.Options.BinaryBounds
		if p.At = p.StatedAt(j, reading.Both); chosen == "" {
			p.warnOfBinaryBounds(v, wideBelow || wideAbove, line)
		}
		keeps := chosen == dialect.KeepBounds || chosen == dialect.CapBounds
		if chosen == dialect.DropBounds || wideBelow && !keeps {
			v.Lower = zero
		}
		if chosen == dialect.DropBounds || wideAbove && !keeps || !v.Upper.Finite && chosen == dialect.CapBounds {
			v.Upper = one
		}
		p.At = line
		p.SetBound(j, reading.Lower, v.Lower) // now stated, so no option frees it
	}
}

func (p *parser) warnOfBinaryBounds(v *model.Var, wide bool, declared int) {
	const wider = "the binary variable %s is confined to 0 and 1, though its bounds are wider; " +
		"--binary-bounds keep leaves it an integer within them, as GLPK and HiGHS do"
	switch {
	case !v.Upper.Finite:
		p.Offer(reading.OpenBinaryBounds, wider, reading.Quote(v.Name))
		p.Allow(reading.CappedBinaryBounds)
	case wide && p.At > declared:
		p.Offer(reading.LateBinaryBounds, wider, reading.Quote(v.Name))
	case wide:
		p.Offer(reading.KeptBinaryBounds, wider, reading.Quote(v.Name))
	case !isBinary(*v):
		p.At = declared
		p.Offer(reading.DroppedBinaryBounds, "the binary variable %s keeps its tighter bounds, which some solvers discard; "+
			"--binary-bounds drop does so too", reading.Quote(v.Name))
	}
}
