package main

import (
	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

type (
	valuesObject map[string]rational.Rat
	rangesObject map[string][2]*rational.Rat // null is an open end
)

// explanationObject is what explain --json prints.
type explanationObject struct {
	Status    exactcut.Status `json:"status"`
	Reason    string          `json:"reason,omitempty"`
	Complete  bool            `json:"complete"`
	Objective *rational.Rat   `json:"objective,omitempty"`
	Bound     *rational.Rat   `json:"bound,omitempty"`
	Values    valuesObject    `json:"values,omitzero"`

	Conflict *conflictObject `json:"conflict,omitempty"`
	Repair   *repairObject   `json:"repair,omitempty"`

	Ray  valuesObject  `json:"ray,omitzero"`
	Rate *rational.Rat `json:"rate,omitempty"`

	Unique      *bool        `json:"unique,omitempty"`
	Alternative valuesObject `json:"alternative,omitzero"`
	Binding     []string     `json:"binding,omitzero"`
	Duals       valuesObject `json:"duals,omitzero"`
	CostRanges  rangesObject `json:"cost_ranges,omitzero"`
	SideRanges  rangesObject `json:"side_ranges,omitzero"`
}

type conflictObject struct {
	Rows        []string `json:"rows"`
	Bounds      []string `json:"bounds"`
	Irreducible bool     `json:"irreducible"`
	Integers    []string `json:"integers,omitempty"`
}

type repairObject struct {
	Total   rational.Rat   `json:"total"`
	Least   bool           `json:"least"`
	Changes []changeObject `json:"changes"`
	Values  valuesObject   `json:"values"`
}

type changeObject struct {
	Row  string       `json:"row"`
	Side string       `json:"side"`
	From rational.Rat `json:"from"`
	To   rational.Rat `json:"to"`
}

func explanationObjectOf(e *explain.Explanation) explanationObject {
	m, a := e.Model, answer{e.Model, e.Result}
	o := explanationObject{
		Status: a.Status, Reason: a.Reason, Complete: e.Whole(), Objective: optional(a.objective()), Bound: optional(a.Bound),
		Values: byName(e.Point, m.VarName), Ray: byName(e.Ray, m.VarName),
		Unique: e.Unique, Alternative: byName(e.Alternative, m.VarName),
	}
	if c := e.Conflict; c != nil {
		o.Conflict = &conflictObject{Rows: c.Rows(), Bounds: c.Bounds(), Irreducible: c.Irreducible, Integers: c.Integers()}
	}
	if r := e.Repair; r != nil {
		o.Repair = &repairObject{Total: r.Total, Least: r.Least, Values: byName(r.Point, m.VarName)}
		for _, c := range r.Changes {
			o.Repair.Changes = append(o.Repair.Changes, changeObject{m.RowName(c.Row), c.Side(m), c.From, c.To})
		}
	}
	if e.Ray != nil {
		o.Rate = new(e.Rate())
	}
	if e.Binding != nil {
		o.Binding = make([]string, len(e.Binding))
		for k, i := range e.Binding {
			o.Binding[k] = m.RowName(i)
		}
	}
	if r := e.Ranges; r != nil {
		o.Duals, o.CostRanges, o.SideRanges = byName(r.Duals, m.RowName), rangesByName(r.Costs, m.VarName), rangesByName(r.Sides, m.RowName)
	}
	return o
}

func byName(values []rational.Rat, name func(int) string) valuesObject {
	if values == nil {
		return nil
	}
	object := make(valuesObject, len(values))
	for k, value := range values {
		object[name(k)] = value
	}
	return object
}

func rangesByName(ranges []explain.Range, name func(int) string) rangesObject {
	end := func(b model.Bound) *rational.Rat {
		if !b.Finite {
			return nil
		}
		return &b.Value
	}
	object := rangesObject{}
	for k, r := range ranges {
		if r.Known && r.Now.Finite {
			object[name(k)] = [2]*rational.Rat{end(r.Low), end(r.High)}
		}
	}
	return object
}
