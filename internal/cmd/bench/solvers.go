package main

import (
	"encoding/json"
	"regexp"
	"strings"
)

// The names under which runs are recorded, besides the peers and other flag sets.
const (
	plain        = "exactcut"
	certifying   = "certificate"
	ourChecker   = "check"
	modelChecker = "check-model"
	refChecker   = "viprchk"
)

// The statuses of a run.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	unbounded  = "unbounded"
	valid      = "valid" // of a certificate check
	limit      = "limit"
	failed     = "failed"
)

// defaultFlagSets are added to "solve MODEL --json --summary --threads 1 --time-limit T".
func defaultFlagSets() map[string][]string {
	return map[string][]string{
		plain:          nil,
		certifying:     nil,
		"no-cuts":      {"--no-cuts"},
		"no-penalties": {"--no-penalties"},
		"threads2":     {"--threads", "2"},
	}
}

// answer is what a solver reported.
type answer struct {
	Status    string `json:"status"`
	Objective string `json:"objective"`
	Bound     string `json:"bound"`
	Nodes     int64  `json:"nodes"`
}

// peer is another solver, run as a black box.
type peer struct {
	program string
	// It is run on models with integers, on those without, or on both.
	forIntegers, forLinear bool
	// options is the text of a file named optionsFile beside the model, if it needs one.
	options string
	exact   bool
	args    func(path string) []string
	// The patterns of its output. The objective is the first group of the last match.
	optimal, infeasible, unbounded, objective string
}

const optionsFile = "peer.options"

var peers = map[string]peer{
	"highs": {
		program: "highs", forIntegers: true, forLinear: true, options: "threads=1\nmip_rel_gap=0\n",
		args:    func(path string) []string { return []string{"--options_file", optionsFile, path} },
		optimal: `[Ss]tatus[ :]+Optimal`, infeasible: `[Ss]tatus[ :]+Infeasible`, unbounded: `[Ss]tatus[ :]+Unbounded`,
		objective: `(?:Primal bound|Objective value +:) +(\S+)`,
	},
	"scip-float": {
		program: "scip", forIntegers: true,
		args:    func(path string) []string { return []string{"-c", "read " + path + " opt quit"} },
		optimal: `\[optimal solution found\]`, infeasible: `solved \[infeasible\]`, unbounded: `solved \[unbounded\]`,
		objective: `Primal Bound +: (\S+)`,
	},
	"scip": {
		program: "scip", forIntegers: true, exact: true,
		args:    func(path string) []string { return []string{"-c", "set exact enable TRUE read " + path + " opt quit"} },
		optimal: `\[optimal solution found\]`, infeasible: `solved \[infeasible\]`, unbounded: `solved \[unbounded\]`,
		objective: `Primal Bound +: (\S+)`,
	},
	"cbc": {
		program: "cbc", forIntegers: true,
		args:    func(path string) []string { return []string{path, "solve"} },
		optimal: `Result - Optimal solution found`, infeasible: `Result - .*infeasible|Problem is infeasible|Pre-processing says infeasible`,
		unbounded: `Result - .*unbounded|Problem is unbounded`, objective: `Objective value: +(\S+)`,
	},
	"soplex": {
		program: "soplex", forLinear: true, exact: true,
		// Read, solve and check in rational arithmetic, with no tolerance.
		args: func(path string) []string {
			return []string{
				"--int:syncmode=1", "--int:readmode=1", "--int:solvemode=2", "--int:checkmode=2",
				"--real:feastol=0", "--real:opttol=0", "--real:ratrec_freq=1.2", path,
			}
		},
		optimal: `solved \[optimal\]`, infeasible: `solved \[infeasible\]`, unbounded: `solved \[unbounded\]`,
		objective: `Objective value +: (\S+)`,
	},
	"esolver": {
		program: "esolver", forLinear: true, exact: true,
		args: func(path string) []string {
			if strings.HasSuffix(path, ".lp") {
				return []string{"-L", path}
			}
			return []string{path}
		},
		optimal: `Problem Solved Exactly`, infeasible: `Problem Is Infeasible`, unbounded: `Problem Is Unbounded`,
		objective: `LP Value: ([^\s,]+)`,
	},
}

func isPeer(name string) bool {
	_, ok := peers[name]
	return ok
}

func isChecker(name string) bool {
	return name == ourChecker || name == modelChecker || name == refChecker
}

func (p peer) parse(output string) answer {
	says := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(output) }
	switch {
	case says(p.optimal):
		a := answer{Status: optimal}
		if all := regexp.MustCompile(p.objective).FindAllStringSubmatch(output, -1); all != nil {
			a.Objective = all[len(all)-1][1]
		}
		return a
	case says(p.infeasible):
		return answer{Status: infeasible}
	case says(p.unbounded):
		return answer{Status: unbounded}
	}
	return answer{Status: failed}
}

func parseOurs(output string) answer {
	var a answer
	if json.Unmarshal([]byte(output), &a) != nil || a.Status == "" {
		return answer{Status: failed}
	}
	return a
}
