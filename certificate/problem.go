package certificate

import (
	"context"
	"errors"
	"slices"

	"github.com/exactcut/exactcut/model"
)

// problem is what a certificate states, and the rows derived from it so far.
type problem struct {
	in      *scanner
	terms   vector
	names   []string
	integer []bool
	// direction is the sense of a derived bound on the objective: atLeast when
	// minimising.
	direction sense
	objective *form
	rows      shelf[row]
	rowNames  []string    // of the stated rows only
	best      model.Bound // the objective of the best solution given

	completer Completer

	// Most derived rows are bounds or absurdities, and share these left sides.
	units   []*form
	nothing *form
}

// readProblem reads the sections from VER to CON.
func readProblem(ctx context.Context, in *scanner) (*problem, error) {
	p := &problem{in: in, nothing: &form{integral: true}}
	if err := p.readVersion(); err != nil {
		return nil, err
	}
	if err := p.readVariables(); err != nil {
		return nil, err
	}
	if err := p.readObjective(ctx); err != nil {
		return nil, err
	}
	return p, p.readConstraints(ctx)
}

func (p *problem) readVersion() error {
	_, err := p.in.keyword("VER")
	if err == nil {
		_, err = p.in.keyword("1.0", "1.1")
	}
	if fault, ok := errors.AsType[*Error](err); ok {
		return unchecked("not a VIPR 1.0 or 1.1 certificate: %s", fault.Cause)
	}
	return err
}

func (p *problem) readVariables() error {
	count, err := p.in.section("VAR")
	if err != nil {
		return err
	}
	for range count {
		name, err := p.in.name()
		if err == nil {
			err = p.in.hold(nameSize + len(name))
		}
		if err != nil {
			return err
		}
		p.names = append(p.names, string(name))
	}
	p.integer, p.units = make([]bool, count), make([]*form, count)
	if count, err = p.in.section("INT"); err != nil {
		return err
	}
	for range count {
		j, err := p.in.index(len(p.names))
		if err != nil {
			return err
		}
		p.integer[j] = true
	}
	return nil
}

func (p *problem) readObjective(ctx context.Context) error {
	if _, err := p.in.keyword("OBJ"); err != nil {
		return err
	}
	choice, err := p.in.keyword("min", "max")
	if err != nil {
		return err
	}
	p.direction = [...]sense{atLeast, atMost}[choice]
	p.objective, err = p.readForm(ctx)
	return err
}

func (p *problem) readConstraints(ctx context.Context) error {
	count, err := p.in.section("CON")
	if err != nil {
		return err
	}
	// How many of the rows are bounds has no bearing on the proof.
	if _, err := p.in.count(); err != nil {
		return err
	}
	for range count {
		word, err := p.in.name()
		if err == nil {
			err = p.in.hold(nameSize + len(word))
		}
		if err != nil {
			return err
		}
		name := string(word)
		r, err := p.readRow(ctx)
		if err != nil {
			return locate(err, p.in.line, name)
		}
		p.rows.add(r)
		p.rowNames = append(p.rowNames, name)
	}
	return nil
}

// readRow reads what follows the name of a row.
func (p *problem) readRow(ctx context.Context) (row, error) {
	choice, err := p.in.keyword("G", "L", "E")
	if err != nil {
		return row{}, err
	}
	r := row{sense: [...]sense{atLeast, atMost, equal}[choice], lhs: p.objective}
	if r.rhs, err = p.in.number(); err != nil {
		return row{}, err
	}
	if p.in.more() && p.in.buf[p.in.pos] == 'O' {
		_, err = p.in.keyword("OBJ")
	} else {
		r.lhs, err = p.readForm(ctx)
	}
	if err != nil {
		return row{}, err
	}
	return r, p.in.hold(p.sizeOf(&r))
}

func (p *problem) readForm(ctx context.Context) (*form, error) {
	v := &p.terms
	if err := v.read(ctx, p.in, len(p.names)); err != nil {
		return nil, err
	}
	if len(v.index) == 0 {
		return p.nothing, nil
	}
	if len(v.index) > 1 || v.num[0].Cmp(&v.den) != 0 {
		return newForm(v, p.integer)
	}
	j := v.index[0]
	if p.units[j] == nil {
		p.units[j] = &form{index: []int32{j}, small: []int64{1}, integral: p.integer[j]}
	}
	return p.units[j], nil
}

// readClaim reads the section RTP.
func (p *problem) readClaim() (Claim, error) {
	if _, err := p.in.keyword("RTP"); err != nil {
		return Claim{}, err
	}
	choice, err := p.in.keyword("infeas", "range")
	if err != nil || choice == 0 {
		return Claim{Infeasible: true}, err
	}
	lower, err := p.readBound("-inf")
	if err != nil {
		return Claim{}, err
	}
	upper, err := p.readBound("inf", "+inf")
	return Claim{Lower: lower, Upper: upper}, err
}

func (p *problem) readBound(absent ...string) (model.Bound, error) {
	word, err := p.in.word()
	if err != nil || slices.Contains(absent, string(word)) {
		return model.Bound{}, err
	}
	value, err := p.in.parseNumber(word)
	return model.At(value), err
}

// sides returns the end of the claimed range that a solution must reach, and the
// end that the derivations must prove.
func (p *problem) sides(claim Claim) (primal, dual model.Bound) {
	if p.direction == atLeast {
		return claim.Upper, claim.Lower
	}
	return claim.Lower, claim.Upper
}
