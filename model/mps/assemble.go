package mps

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
)

// assemble settles what only the whole file can, and turns columns into rows.
func (p *parser) assemble() error {
	if err := p.checkChoices(); err != nil {
		return err
	}
	if p.maximizeNote != 0 && !p.senseStated && p.Options.Sense == "" {
		p.At = p.maximizeNote
		p.Offer(reading.Maximized, "the model is minimised, as MPS without OBJSENSE is, though this comment says otherwise; --sense max maximises it")
	}
	p.boundMarkedIntegers()
	if err := p.setConstant(); err != nil {
		return err
	}
	if err := p.buildRows(); err != nil {
		return err
	}
	return p.addConditions()
}

func (p *parser) checkChoices() error {
	if len(p.rows) == 0 {
		return p.Errorf("the file has no ROWS")
	}
	if wanted := p.wantedObjective(); wanted != "" && wanted != p.Model.ObjectiveName {
		return p.Errorf("the objective is to be %s, but no N row after that choice has this name", reading.Quote(wanted))
	}
	for _, set := range [...]*choice{&p.rhsSet, &p.rangeSet, &p.boundSet} {
		if set.missing() {
			return p.Errorf("the file has no %s set named %s", set.what, reading.Quote(set.wanted))
		}
	}
	return nil
}

func (p *parser) buildRows() error {
	next, total := make([]int, len(p.rows)), 0
	for i := range p.rows {
		next[i], total = total, total+p.rows[i].size
	}
	terms := make([]model.Term, total)
	for _, block := range p.entries {
		for _, e := range block {
			terms[next[e.row]] = model.Term{Var: int(e.column), Coef: e.value}
			next[e.row]++
		}
	}
	p.entries = nil
	p.Model.Rows = make([]model.Row, 0, len(p.rows))
	for i := range p.rows {
		r := &p.rows[i]
		if r.kind == 'n' {
			continue
		}
		built := model.Row{Name: p.rowNames.Name(i), Terms: reading.Tidy(terms[next[i]-r.size : next[i] : next[i]])}
		if err := p.sides(r, &built); err != nil {
			return err
		}
		r.place, p.Model.Rows = len(p.Model.Rows), append(p.Model.Rows, built)
	}
	return nil
}
