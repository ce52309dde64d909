package claim

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
)

// cplexStatuses holds the values of solutionStatusValue that assert more than a
// point. Any other is an early stop, 102 (optimal within the gap) among them.
var cplexStatuses = map[string]Status{
	"1": Optimal, "101": Optimal, "129": Optimal,
	"5": Optimal, "115": Optimal, // of the scaled model
	"3": Infeasible, "103": Infeasible,
	"2": ImprovingRay, "118": ImprovingRay,
	"4": InfeasibleOrUnbounded, "119": InfeasibleOrUnbounded,
}

// readCPLEX reads the first solution of a SOL file.
func readCPLEX(r *reader) error {
	r.claim.Format = "CPLEX"
	r.valuePrecision, r.objectivePrecision = doublePrecision, doublePrecision
	decoder := xml.NewDecoder(strings.NewReader(r.text))
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // it is UTF-8 by now
	for depth := 0; ; {
		token, err := decoder.Token()
		r.at, _ = decoder.InputPos()
		if err != nil {
			return r.xmlFault(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			if err := textfile.CheckDepth(depth); err != nil {
				return r.fail("%w", err)
			}
			if err := r.cplexElement(t); err != nil {
				return err
			}
		case xml.EndElement:
			if depth--; t.Name.Local == "CPLEXSolution" {
				return nil
			}
		}
	}
}

func (r *reader) xmlFault(err error) error {
	var syntax *xml.SyntaxError
	switch {
	case errors.Is(err, io.EOF):
		return r.fail("the file is XML, but holds no CPLEXSolution")
	case !errors.As(err, &syntax):
		return r.fail("the XML is damaged: %w", err)
	case strings.Contains(syntax.Msg, "EOF"):
		return r.cutOff("</CPLEXSolution>")
	}
	return r.fail("the XML is damaged: %s", syntax.Msg)
}

func (r *reader) cplexElement(e xml.StartElement) error {
	switch e.Name.Local {
	case "CPLEXSolutions":
		r.note("The file holds a pool of solutions, of which the first is audited.")
	case "header":
		return r.cplexHeader(e)
	case "variable":
		if r.claim.Status == "" || r.claim.Status.HasPoint() {
			return r.set(attribute(e, "name"), attribute(e, "value"))
		}
	}
	return nil
}

func (r *reader) cplexHeader(e xml.StartElement) error {
	if code := attribute(e, "solutionStatusValue"); code != "" {
		status, known := cplexStatuses[code]
		if !known {
			if status = Feasible; attribute(e, "primalFeasible") == "0" {
				status = None
			}
		}
		if r.claim.Status = status; code == "5" || code == "115" {
			r.note("CPLEX itself says that the point is optimal in its scaled model, but passes its tolerance in the model as given.")
		}
	} else if words := attribute(e, "solutionStatusString"); words != "" {
		if err := r.setStatus(words); err != nil {
			return err
		}
	}
	// Levels 2 and 4 write only the discrete variables, 3 and 4 only the nonzeros.
	level := attribute(e, "writeLevel")
	if level == "2" || level == "4" {
		r.continuous = leftOut
	}
	if level == "3" || level == "4" {
		r.omission = omitsZeros
	}
	if r.claim.Status == "" && attribute(e, "MIPStartEffortLevel") != "" {
		if r.claim.Status = Feasible; r.omission == listsAll {
			r.omission = partial
		}
	}
	if objective := attribute(e, "objectiveValue"); objective != "" && (r.claim.Status == "" || r.claim.Status.HasPoint()) {
		return r.setObjective(objective)
	}
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
