package main

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
)

const (
	// logInterval is the longest that the log stays silent.
	logInterval = 5 * time.Second
	logColumns  = "%1s %8s %10s %8s %11s %17s %17s %9s\n"
)

// solveLog is the history of a solve. It goes to the file of --log, and above the
// live line of a terminal. A nil solveLog does nothing.
type solveLog struct {
	notes   *runlog.Log
	live    *liveLine
	started time.Time
	path    string
	file    *os.File
	named   *watchedWriter // the place that --log names, or nil
	history io.Writer      // that and the terminal

	mu      sync.Mutex
	state   exactcut.Progress
	logged  time.Time
	inTable bool
}

// openLog returns nil if nobody would read the log.
func openLog(path string, live *liveLine, std streams) (*solveLog, error) {
	l := &solveLog{live: live, started: time.Now(), path: path}
	switch {
	case path == "" && live == nil:
		return nil, nil
	case path == "":
		l.history = live
	case path == "-" && live != nil:
		live.begin()
		l.history = live
	case path == "-":
		l.history = std.err
	default:
		// A log is read while it grows, so it is not held back until it is whole.
		file, err := os.Create(path)
		if err != nil {
			return nil, atomicfile.Fault(path, err)
		}
		l.file, l.named = file, &watchedWriter{Writer: file}
		if l.history = l.named; live != nil {
			l.history = io.MultiWriter(live, l.named)
		}
	}
	if path == "-" {
		l.named = &watchedWriter{Writer: l.history}
	}
	l.notes = runlog.New("reading", l.note)
	if l.named != nil {
		terminal.Fact(l.named, "Version", thisBuild().String())
		terminal.Verbatim(l.named, "Command", std.command)
	}
	return l, nil
}

func (l *solveLog) note(label, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	terminal.Fact(l.history, label, text)
	l.inTable = false
}

// journal is what the solver reports to.
func (l *solveLog) journal() *runlog.Log {
	if l == nil {
		return nil
	}
	return l.notes
}

// warnings returns a writer to w that copies to the log's file.
func (l *solveLog) warnings(w io.Writer) io.Writer {
	if l == nil || l.file == nil {
		return w
	}
	return io.MultiWriter(w, l.named)
}

// watch follows the solve that options will steer, until stop is called.
func (l *solveLog) watch(m *model.Model, options *exactcut.Options) (stop func(*exactcut.Result)) {
	if l == nil {
		return func(*exactcut.Result) {}
	}
	l.logged, options.Progress = time.Now(), l.progress
	// A long step of the solver reports nothing, but the clock must go on.
	ticker, done := time.NewTicker(time.Second), make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		defer crash.Guard()
		for {
			select {
			case <-ticker.C:
				l.mu.Lock()
				l.show(false)
				l.mu.Unlock()
			case <-done:
				return
			}
		}
	})
	return func(r *exactcut.Result) {
		ticker.Stop()
		close(done)
		if ticking.Wait(); r != nil {
			l.logged = time.Time{}
			l.progress(exactcut.Progress{Objective: answer{m, r}.objective(), Bound: r.Bound, Pivots: r.Pivots, Cuts: r.Cuts, Nodes: r.Nodes})
		}
		l.live.clear()
	}
}

func (l *solveLog) progress(p exactcut.Progress) {
	l.mu.Lock()
	defer l.mu.Unlock()
	better := p.Objective != nil && (l.state.Objective == nil || p.Objective.Cmp(l.state.Objective) != 0)
	l.state = p
	l.show(better)
}

// show adds a line to the table for a new point, which gets a star, or after a silence.
func (l *solveLog) show(better bool) {
	p := l.state
	if p.Elapsed = time.Since(l.started); better || time.Since(l.logged) >= logInterval {
		if !l.inTable {
			fmt.Fprintf(l.history, logColumns, "", "Seconds", "Nodes", "Cuts", "Pivots", "Best", "Bound", "Gap")
		}
		mark := ""
		if better {
			mark = "*"
		}
		fmt.Fprintf(l.history, logColumns, mark, fmt.Sprintf("%.1f", p.Elapsed.Seconds()), fmt.Sprint(p.Nodes), fmt.Sprint(p.Cuts),
			fmt.Sprint(p.Pivots), orDash(p.Objective, roughly), orDash(p.Bound, roughly), orDash(spell.Gap(p.Objective, p.Bound), spell.Percent))
		l.logged, l.inTable = time.Now(), true
	}
	l.live.showProgress(p)
}

func orDash(x *big.Rat, text func(*big.Rat) string) string {
	if x == nil {
		return "-"
	}
	return text(x)
}

// conclude logs the files that were written, the time by part and the answer.
func (l *solveLog) conclude(a answer, written []string) {
	if l == nil {
		return
	}
	for _, path := range written {
		l.note("Wrote", path)
	}
	var parts []string
	for _, part := range l.notes.Parts() {
		parts = append(parts, fmt.Sprintf("%s %.2f", part.Name, part.Time.Seconds()))
	}
	l.note("Seconds", fmt.Sprintf("%.2f in all: %s", time.Since(l.started).Seconds(), strings.Join(parts, ", ")))
	if l.file != nil || l.named != nil && l.live == nil { // a terminal is about to show the answer
		printFacts(l.named, a.headline())
	}
	if l.live != nil {
		fmt.Fprintln(l.live)
	}
}

// close logs the error that ends the run, if any, and reports a log that was cut short.
func (l *solveLog) close(cause error) error {
	if l == nil || l.file == nil {
		return nil
	}
	if cause != nil {
		terminal.Fact(l.named, "Error", cause.Error())
	}
	return atomicfile.Fault(l.path, cmp.Or(l.named.err, l.file.Close()))
}
