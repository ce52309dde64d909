package audit

import (
	"bytes"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
)

// Entry is the audit of one pair. It has a result, or else an error.
type Entry struct {
	Pair
	Result *Result
	Err    error
}

// Passed reports whether the pair got a verdict that it was expected to get.
func (e *Entry) Passed() bool {
	if e.Err != nil {
		return false
	}
	if len(e.Expect) > 0 {
		return slices.Contains(e.Expect, e.Result.Verdict)
	}
	return e.Result.Verdict.Holds()
}

// RunAll audits the pairs in order. A pair that cannot be read does not stop the
// rest, but the end of ctx does. The limits in opts apply to each pair. If read
// is nil, it is [RunFiles] with the default dialect.
func RunAll(ctx context.Context, pairs []Pair, read func(path string) (*model.Model, error), opts Options) iter.Seq[Entry] {
	if read == nil {
		return RunFiles(ctx, pairs, dialect.Options{}, opts)
	}
	return runPairs(ctx, pairs, opts, func(path string) (*ModelFile, error) {
		m, err := read(path)
		return &ModelFile{Model: m, source: source{kept: new(bytes.Buffer)}}, err // no other reading can be had
	})
}

// RunFiles is [RunAll] with each model read by [ReadModel].
func RunFiles(ctx context.Context, pairs []Pair, reading dialect.Options, opts Options) iter.Seq[Entry] {
	return runPairs(ctx, pairs, opts, func(path string) (*ModelFile, error) { return ReadModel(path, nil, reading) })
}

func runPairs(ctx context.Context, pairs []Pair, opts Options, read func(path string) (*ModelFile, error)) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		var file *ModelFile
		var readErr error
		for k, pair := range pairs {
			if ctx.Err() != nil {
				return
			}
			if k == 0 || pair.Model != pairs[k-1].Model { // several solvers often answer one model
				if file, readErr = read(pair.Model); readErr == nil && opts.Search.Relax {
					file.Relax()
				}
			}
			entry := Entry{Pair: pair, Err: readErr}
			if readErr == nil {
				entry.Result, entry.Err = runPair(ctx, file, pair.Solution, opts)
			}
			if !yield(entry) {
				return
			}
		}
	}
}

func runPair(ctx context.Context, file *ModelFile, solution string, opts Options) (*Result, error) {
	if opts.Search.Certificate != "" {
		return nil, errors.New("one certificate cannot serve many pairs")
	}
	answer, err := file.ReadAnswer(solution, nil)
	if err != nil {
		return nil, err
	}
	return answer.Run(ctx, opts)
}
