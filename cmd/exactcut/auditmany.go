package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/report/auditreport"
)

// exitsByWeight orders the exit codes of many audits: the last one met decides.
var exitsByWeight = []int{exitOK, exitLimit, exitFalse, exitUsage}

func (f *auditFlags) auditManifest(ctx context.Context, std streams) (exit int, err error) {
	all, err := unlessInterrupted(ctx, func() ([]audit.Pair, error) { return audit.ReadManifest(f.manifest) })
	if err != nil {
		return exitUsage, err
	}
	var pairs []audit.Pair
	inputs := []string{f.manifest}
	for k, pair := range all {
		if inputs = append(inputs, pair.Model, pair.Solution); f.shard.Owns(k) {
			pairs = append(pairs, pair)
		}
	}
	if err := checkOutputs(inputs, f.out, f.output.report); err != nil {
		return exitUsage, err
	}
	batch := auditreport.NewBatch(len(pairs))
	auditAll := func(records io.Writer) (err error) {
		exit, err = f.auditPairs(ctx, pairs, batch, records, std)
		return err
	}
	if f.out == "" {
		err = auditAll(io.Discard)
	} else {
		err = atomicfile.Write(f.out, auditAll)
	}
	err = errors.Join(err, writeIfNamed(f.output.report, func(w io.Writer) error {
		return batch.WritePage(w, filepath.Base(textfile.Name(f.manifest)), f.command, thisBuild().details())
	}))
	if f.output.json {
		return exit, errors.Join(err, printJSON(std.out, batch))
	}
	batch.Print(std.out)
	return exit, err
}

// auditPairs goes on to the end even if the records cannot be written.
func (f *auditFlags) auditPairs(
	ctx context.Context, pairs []audit.Pair, batch *auditreport.Batch, records io.Writer, std streams,
) (exit int, err error) {
	live := newLiveLine(std.err)
	defer live.clear()
	weigh := func(code int) {
		if slices.Index(exitsByWeight, code) > slices.Index(exitsByWeight, exit) {
			exit = code
		}
	}
	warn := func(warning string) {
		live.clear()
		warnOn(std)(warning)
	}
	for entry := range audit.RunFiles(ctx, pairs, spelled(f.model, warn), f.options) {
		record := auditreport.NewRecord(&entry)
		if batch.Add(record); err == nil {
			err = printJSON(records, record)
		}
		weigh(entryExit(&entry))
		live.update(func() string { return fmt.Sprintf("%d of %d audited", len(batch.Records), len(pairs)) })
	}
	if len(batch.Records) < len(pairs) {
		weigh(exitLimit)
	}
	return exit, err
}

func entryExit(e *audit.Entry) int {
	switch {
	case e.Err != nil:
		return exitUsage
	case e.Passed():
		return exitOK
	case e.Result.Verdict == audit.Undecided:
		return exitLimit
	}
	return exitFalse
}
