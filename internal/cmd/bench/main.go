// Bench runs exactcut and its peers on a folder of models, checks their answers
// against the folder's expected.tsv, and compares their times and memory.
//
//	go run ./internal/cmd/bench -limit 30s -out results.tsv FOLDER
//	go run ./internal/cmd/bench -out results.tsv -profile profile.svg
//
// Each run is a whole process on the same uncompressed file, and is appended to
// the results at once. A run that the results already hold is not repeated, so an
// interrupted benchmark resumes; without a folder, the tables are only remade.
// The exit code is 1 if exactcut gave a wrong answer or a certificate failed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// config is the command line.
type config struct {
	folders           []string
	exactcut          string
	solvers           []string
	flagSets          map[string][]string
	only              map[string]window
	models, skip      *regexp.Regexp
	limit, checkLimit time.Duration
	viprchkBytes      int64
	jobs              int
	seed              uint64
	out, profile      string
	shift             float64
	cpuClock          bool
}

// window is a range of seconds.
type window struct{ from, to float64 }

var errWrong = errors.New("exactcut gave a wrong answer or a certificate failed; see the list of faults")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "bench:", err)
	if errors.Is(err, errWrong) {
		os.Exit(1)
	}
	os.Exit(2)
}

func run(ctx context.Context, args []string, out, progress io.Writer) error {
	c, err := parseFlags(args, progress)
	if err != nil {
		return err
	}
	results, err := openResults(c.out)
	if err != nil {
		return err
	}
	if len(c.folders) > 0 {
		if err := runFolders(ctx, c, results, progress); err != nil {
			return err
		}
	}
	groups := groupRecords(results.records, c)
	if len(groups) == 0 {
		return errors.New("there are no results: name a folder of models, or an -out file that holds some")
	}
	for _, g := range groups {
		g.writeMarkdown(out)
	}
	if c.profile != "" {
		if err := os.WriteFile(c.profile, []byte(profileSVG(groups)), 0o644); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(results.records, func(r record) bool { return r.faulty() && !isPeer(r.solver) }) {
		return errWrong
	}
	return nil
}

func parseFlags(args []string, help io.Writer) (*config, error) {
	c := &config{flagSets: defaultFlagSets(), only: map[string]window{}}
	flags := flag.NewFlagSet("bench [flags] [FOLDER...]", flag.ContinueOnError)
	flags.SetOutput(help)
	solvers := flags.String("solvers", "exactcut,highs,scip-float,scip,cbc,soplex,esolver",
		"peers and flag sets to run; the sets are exactcut, certificate, no-cuts, no-penalties, threads2 and those of -set")
	flags.Func("set", "define a flag set for exactcut solve, as `NAME=FLAGS`", c.addFlagSet)
	flags.Func("only", "`NAME=FROM:TO` runs NAME only where plain exactcut succeeded in FROM to TO seconds; either may be empty", c.addWindow)
	flags.Func("models", "run and report only the models whose names match one of these comma-separated `PATTERNS` in full", patternInto(&c.models))
	flags.Func("skip", "leave out the models whose names match one of these `PATTERNS`", patternInto(&c.skip))
	flags.StringVar(&c.exactcut, "exactcut", "", "the program to measure (default: built from this checkout)")
	flags.DurationVar(&c.limit, "limit", 30*time.Second, "time limit of a solve")
	flags.DurationVar(&c.checkLimit, "check-limit", 2*time.Minute, "time limit of a certificate check")
	flags.Int64Var(&c.viprchkBytes, "viprchk-bytes", 200<<20, "largest certificate for viprchk, which holds it all in memory")
	flags.IntVar(&c.jobs, "jobs", 1, "models to run side by side")
	flags.Uint64Var(&c.seed, "shuffle", 0, "permute rows and columns by this `SEED`; 0 leaves them")
	flags.StringVar(&c.out, "out", "", "append the results to this TSV `FILE`, and resume from it")
	flags.StringVar(&c.profile, "profile", "", "write performance profiles to this SVG `FILE`")
	flags.Float64Var(&c.shift, "shift", 0, "shift of the geometric means in seconds (default 1, or 0.1 for linear programs)")
	flags.BoolVar(&c.cpuClock, "cpu", false, "compare processor time instead of elapsed time")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	c.folders, c.solvers = flags.Args(), strings.Split(*solvers, ",")
	for _, name := range c.solvers {
		if _, ours := c.flagSets[name]; !ours && !isPeer(name) {
			return nil, fmt.Errorf("-solvers: %q is neither a peer nor a flag set", name)
		}
	}
	// The windows of -only depend on the plain run, so it goes first.
	if k := slices.Index(c.solvers, plain); k > 0 {
		c.solvers = slices.Insert(slices.Delete(c.solvers, k, k+1), 0, plain)
	}
	if c.jobs < 1 || c.limit <= 0 || c.checkLimit <= 0 || c.shift < 0 {
		return nil, errors.New("-jobs, -limit, -check-limit and -shift must be positive")
	}
	return c, nil
}

func (c *config) selects(model string) bool {
	return (c.models == nil || c.models.MatchString(model)) && (c.skip == nil || !c.skip.MatchString(model))
}

func (c *config) addFlagSet(text string) error {
	name, flags, ok := strings.Cut(text, "=")
	if !ok || name == "" || isPeer(name) || isChecker(name) {
		return errors.New("want NAME=FLAGS, with a name that no other program has")
	}
	c.flagSets[name] = strings.Fields(flags)
	return nil
}

func (c *config) addWindow(text string) error {
	name, span, _ := strings.Cut(text, "=")
	from, to, ok := strings.Cut(span, ":")
	if to == "" {
		to = "inf"
	}
	low, errLow := strconv.ParseFloat("0"+from, 64)
	high, errHigh := strconv.ParseFloat(to, 64)
	if !ok || errLow != nil || errHigh != nil {
		return errors.New("want NAME=FROM:TO, such as threads2=5: or no-cuts=:10")
	}
	c.only[name] = window{low, high}
	return nil
}

func patternInto(target **regexp.Regexp) func(string) error {
	return func(text string) (err error) {
		*target, err = regexp.Compile("^(?:" + strings.ReplaceAll(text, ",", "|") + ")$")
		return err
	}
}
