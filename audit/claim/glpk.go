package claim

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// glpsol writes two files. The report of -o names the columns and prints 6
// digits, with 0 for anything within 1e-9. The raw file of -w prints 15 digits
// and knows the columns only by their position.
//
// HiGHS imitates both, with differences. It stops after the header if it has no
// point, leaves out the basis status if it has no basis, prints the raw values to
// 1e-12, and gives the model's status only in the header.

var glpkStatuses = map[string]Status{
	"optimal":                   Optimal,
	"integer optimal":           Optimal,
	"feasible":                  Feasible,
	"integer non-optimal":       Feasible,
	"infeasible (final)":        Infeasible,
	"integer empty":             Infeasible,
	"unbounded":                 Unbounded,
	"infeasible (intermediate)": None,
	"undefined":                 None,
	"integer undefined":         None,
}

const glpkUndefined = "GLPK also leaves the status undefined when its presolver finds the model infeasible " +
	"or unbounded; with --nopresol the file says which."

func readGLPKReport(r *reader) error {
	r.claim.Format = "GLPK -o"
	r.valuePrecision = precision{digits: 6, zero: rational.New(1, 1e9)}
	r.objectivePrecision = precision{digits: 10}
	if !r.skipTo("status:") {
		return r.cutOff("its status")
	}
	_, words := keyed(r.line)
	status, known := glpkStatuses[fold(words)]
	if !known {
		return r.fail("GLPK has no status %s", quote(words))
	}
	if r.claim.Status = status; status == None {
		r.note(glpkUndefined)
	}
	if status.HasPoint() {
		if err := r.glpkReportObjective(strings.HasPrefix(fold(words), "integer")); err != nil {
			return err
		}
	}
	if !r.skipTo("no. column name") {
		if !status.HasPoint() {
			return nil
		}
		return r.cutOff("its columns")
	}
	if interior := !strings.Contains(fold(r.line), " st "); interior && fold(words) == "infeasible (final)" {
		r.claim.Status = InfeasibleOrUnbounded // the interior-point method does not tell them apart
	}
	if !status.HasPoint() {
		return nil
	}
	return r.glpkReportColumns()
}

func (r *reader) glpkReportObjective(integer bool) error {
	if !r.skipTo("objective:") {
		return r.cutOff("its objective")
	}
	if err := r.glpkSameProblem(integer); err != nil {
		return err
	}
	fields := strings.Fields(r.line)
	if len(fields) < 3 {
		return r.malformed("an objective and its sense")
	}
	r.glpkSense()
	return r.glpkObjective(fields[len(fields)-2])
}

func (r *reader) glpkObjective(text string) error {
	if text == "0" && !slices.ContainsFunc(r.model.Vars, func(v model.Var) bool { return !v.Cost.IsZero() }) && !r.model.Constant.IsZero() {
		return nil // HiGHS prints 0 for an objective that is only a constant
	}
	return r.setObjective(text)
}

// glpkSameProblem refuses the answer of --nomip, which is to another question.
func (r *reader) glpkSameProblem(integer bool) error {
	if !integer && r.model.HasIntegers() {
		return r.fail("the file solves the linear relaxation, but the model has integer variables: " +
			"audit it against the relaxation (--relax)")
	}
	return nil
}

// glpkSense records the direction, in which --max or --min may override the model.
func (r *reader) glpkSense() {
	if line := fold(r.line); strings.HasSuffix(line, "(minimum)") || strings.HasSuffix(line, "(maximum)") {
		r.claim.Maximized = new(strings.HasSuffix(line, "(maximum)"))
	}
}

var glpkMarks = []string{"*", "B", "NL", "NU", "NF", "NS", "??"}

func (r *reader) glpkReportColumns() error {
	r.next() // the rule under the heading
	for r.next() {
		fields := strings.Fields(r.line)
		if !isDigits(fields[0]) {
			return nil
		}
		if len(fields) == 2 && r.next() { // a long name has a line to itself
			fields = append(fields, strings.Fields(r.line)...)
		}
		if len(fields) > 2 && slices.Contains(glpkMarks, strings.ToUpper(fields[2])) {
			fields = slices.Delete(fields, 2, 3)
		}
		if len(fields) < 3 {
			return r.malformed("a number, a name and an activity")
		}
		if err := r.set(fields[1], fields[2]); err != nil {
			return err
		}
	}
	return r.cutOff(`"End of output"`)
}

func readGLPKRaw(r *reader) error {
	r.claim.Format = "GLPK -w"
	r.valuePrecision, r.objectivePrecision = precision{digits: 15}, precision{digits: 15}
	solved := false // the solution line has been read
	for r.next() {
		var err error
		switch fields := strings.Fields(strings.ToLower(r.line)); {
		case fields[0] == "c":
			if key, words := keyed(r.line); key == "c status" && !solved {
				r.claim.Status = glpkStatuses[fold(words)]
			}
			r.glpkSense()
		case fields[0] == "s" && !solved:
			solved, err = true, r.glpkRawStatus(fields)
		case !solved:
			err = r.malformed(`the solution line, "s ..."`)
		case fields[0] == "j":
			err = r.glpkRawColumn(fields)
		case fields[0] == "e":
			return nil
		case fields[0] != "i":
			err = r.malformed("a line that starts with c, i, j or e")
		}
		if err != nil {
			return err
		}
	}
	if r.claim.Status != "" && !r.claim.Status.HasPoint() {
		return nil
	}
	return r.cutOff(`"e o f"`)
}

// The status letters of each kind of solution. A basic one has two, primal and
// dual: feasible, infeasible so far, none feasible, or undefined.
var glpkLetters = map[string]Status{
	"mip o": Optimal, "mip f": Feasible, "mip n": Infeasible, "mip u": None,
	"ipt o": Optimal, "ipt i": None, "ipt n": InfeasibleOrUnbounded, "ipt u": None,
	"bas ff": Optimal, "bas fi": Feasible, "bas fu": Feasible, "bas fn": Unbounded,
	"bas nf": Infeasible, "bas ni": Infeasible, "bas nu": Infeasible, "bas nn": Infeasible,
	"bas if": None, "bas ii": None, "bas iu": None, "bas in": ImprovingRay,
	"bas uf": None, "bas ui": None, "bas uu": None, "bas un": ImprovingRay,
}

// glpkRawStatus reads "s KIND ROWS COLUMNS STATUS... OBJECTIVE".
func (r *reader) glpkRawStatus(fields []string) error {
	const want = "a kind, two counts, a status and an objective"
	if len(fields) < 6 {
		return r.malformed(want)
	}
	kind, last := fields[1], len(fields)-1
	status, known := glpkLetters[kind+" "+strings.Join(fields[4:last], "")]
	if !known {
		return r.malformed(want)
	}
	if fields[3] != strconv.Itoa(len(r.values)) {
		return r.otherModel(fields[3])
	}
	if header := r.claim.Status; header != "" && header != None && kind != "ipt" {
		status = header
	}
	if fields[2] == strconv.Itoa(len(r.model.Rows)+1) { // HiGHS counts the objective as a row
		r.valuePrecision.floor, r.objectivePrecision.floor = rational.New(1, 1e12), highsResolution
	}
	if r.claim.Status = status; status == None {
		r.note(glpkUndefined)
	}
	if !status.HasPoint() {
		return nil
	}
	if err := r.glpkSameProblem(kind == "mip"); err != nil {
		return err
	}
	return r.glpkObjective(fields[last])
}

// glpkRawColumn reads "j NUMBER [BASIS STATUS] VALUE [DUAL]".
func (r *reader) glpkRawColumn(fields []string) error {
	if len(fields) > 2 && len(fields[2]) == 1 && strings.ContainsAny(fields[2], "blufs?") {
		fields = slices.Delete(fields, 2, 3)
	}
	if len(fields) < 3 {
		return r.malformed("a column's number and value")
	}
	number, err := strconv.Atoi(fields[1])
	if err != nil || number < 1 || number > len(r.values) {
		return r.fail("the model has no column %s", quote(fields[1]))
	}
	if !r.claim.Status.HasPoint() {
		return nil
	}
	return r.setIndex(number-1, fields[2])
}
