package main

import (
	"cmp"
	"fmt"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// checkUnbounded takes the point and the ray of a solution file for a certificate.
func checkUnbounded(text *textfile.Reader, m *model.Model) (checkVerdict, error) {
	s, err := solfile.Read(text.Name(), text)
	switch {
	case err != nil:
		return checkVerdict{}, err
	case s.Status != string(exactcut.Unbounded):
		return checkVerdict{}, textfile.Errorf(text.Name(), 0,
			"a solution file proves only the status unbounded, not %s; check a certificate, or audit this file", s.Status)
	case m == nil:
		return checkVerdict{}, textfile.Errorf(text.Name(), 0, "a point and a ray can only be checked against a model; add --model")
	}
	point, pointFault := inModelOrder(m, s.Values)
	ray, rayFault := inModelOrder(m, s.Ray)
	if fault := cmp.Or(pointFault, rayFault, certificate.CheckUnbounded(m, point, ray)); fault != nil {
		return checkVerdict{Reason: text.Name() + ": " + fault.Error()}, nil //nolint:nilerr // the fault is the verdict
	}
	return checkVerdict{Valid: true, Claim: "unbounded", Summary: "the objective improves without end"}, nil
}

// inModelOrder returns a value for each variable of m, zero where entries have none.
func inModelOrder(m *model.Model, entries []solfile.Entry) ([]rational.Rat, error) {
	const taken = -1
	place := make(map[string]int, len(m.Vars))
	for j := range m.Vars {
		place[m.VarName(j)] = j
	}
	values := make([]rational.Rat, len(m.Vars))
	for _, e := range entries {
		j, known := place[e.Name]
		if !known {
			return nil, fmt.Errorf("line %d: the model has no variable %s", e.Line, e.Name)
		}
		if j == taken {
			return nil, fmt.Errorf("line %d: %s is given twice", e.Line, e.Name)
		}
		values[j], place[e.Name] = e.Value, taken
	}
	return values, nil
}
