package certificate

import (
	"bytes"
	"context"
	"sync"
	"sync/atomic"

	"github.com/exactcut/exactcut/internal/crash"
)

// The derivations go through three stages, a batch at a time: they are read in
// order, verified in any order, and recorded in the ledger in order. While the
// workers verify one batch, the calling goroutine records the batch before it,
// reads the batch after it and then helps. The table of rows changes only
// between these rounds, and the fault reported is always the first in the file.

// A batch ends at either size: enough work to pay for starting the workers, and
// little enough to stay in the processor's cache. The bytes are for each worker.
const (
	batchBytes = 256 << 10
	batchSteps = 4096
)

// span is a part of a batch's text.
type span struct{ from, to int }

type batch struct {
	steps []step
	text  []byte
	err   error // what stopped the reading after these steps
	next  atomic.Int32
}

// derivations is the state of the section DER.
type derivations struct {
	*problem
	ledger     *ledger
	read, size int // indices: of the next row to read, and past the last
	lastName   string
	lastLine   int
	global     []int // the rows that SCIP has marked so
	completed  bool  // whether any step was left to be completed
}

// checkDerivations reads the section DER and checks its side of the claim.
func (p *problem) checkDerivations(ctx context.Context, claim Claim, threads int) error {
	count, err := p.in.section("DER")
	if err != nil {
		return err
	}
	d := &derivations{problem: p, ledger: newLedger(p.rows.size), read: p.rows.size, size: p.rows.size + count, lastName: "DER", lastLine: p.in.line}
	workers := make([]combination, threads)
	for k := range workers {
		workers[k].problem = p
	}
	current, other := new(batch), new(batch)
	for d.ledger.entries.size < d.size {
		if err := d.round(ctx, workers, current, other); err != nil {
			return err
		}
		current, other = other, current
	}
	if err := p.in.finish(); err != nil {
		return err
	}
	open := d.ledger.open()
	if err = p.verifyConclusion(claim, open); d.completed && len(open) > 0 {
		err = excused(err) // another completion might not have needed the assumption
	}
	return locate(err, d.lastLine, d.lastName)
}

// round verifies current, and meanwhile records other and reads into it anew.
func (d *derivations) round(ctx context.Context, workers []combination, current, other *batch) error {
	var group sync.WaitGroup
	for k := 1; k < min(len(workers), len(current.steps)); k++ {
		group.Go(func() {
			defer crash.Guard()
			current.verify(ctx, &workers[k])
		})
	}
	err := d.record(other)
	if err == nil {
		other.steps, other.text = other.steps[:0], other.text[:0]
		other.next.Store(0)
		if current.err == nil {
			other.err = d.readBatch(ctx, other, batchBytes*len(workers))
		}
		current.verify(ctx, &workers[0])
	}
	group.Wait()
	for _, i := range d.ledger.released {
		_ = d.in.hold(-d.sizeOf(d.rows.at(i)) - len(d.ledger.entries.at(i).assumed)) // giving back passes no limit
		d.rows.drop(i)
		d.ledger.entries.drop(i)
	}
	d.ledger.released = d.ledger.released[:0]
	for k := range other.steps {
		d.rows.add(other.steps[k].row)
	}
	return err
}

func (b *batch) verify(ctx context.Context, worker *combination) {
	// Taking a few steps at a time keeps the workers off each other's cache lines.
	share := int32(len(b.steps)/256 + 1)
	for {
		from := int(b.next.Add(share) - share)
		if from >= len(b.steps) {
			return
		}
		for k := from; k < min(from+int(share), len(b.steps)); k++ {
			s := &b.steps[k]
			s.err = worker.verify(ctx, s, b.text[s.reason.from:s.reason.to])
		}
	}
}

func (d *derivations) record(b *batch) error {
	for k := range b.steps {
		s := &b.steps[k]
		err := d.ledger.record(s)
		if err == nil {
			// Rows share their lists of assumptions, so each pays a part.
			err = d.in.hold(len(d.ledger.entries.at(s.index).assumed))
		}
		if s.incomplete {
			err = excused(err)
		}
		if err != nil || k == len(b.steps)-1 {
			d.lastName, d.lastLine = string(b.text[s.name.from:s.name.to]), s.line
		}
		if err != nil {
			return locate(err, d.lastLine, d.lastName)
		}
	}
	return b.err
}

func (d *derivations) readBatch(ctx context.Context, b *batch, most int) error {
	for ; d.read < d.size && len(b.steps) < batchSteps && len(b.text) < most; d.read++ {
		name, err := d.in.name()
		if err != nil {
			return locate(err, d.in.line, "DER")
		}
		s := extend(&b.steps)
		s.index, s.line, s.name = int32(d.read), d.in.line, span{len(b.text), len(b.text) + len(name)}
		b.text = append(b.text, name...)
		if err := d.readStep(ctx, b, s); err != nil {
			b.steps = b.steps[:len(b.steps)-1]
			return locate(err, s.line, string(b.text[s.name.from:s.name.to]))
		}
	}
	return nil
}

// readStep reads what follows the name of a step, leaving its reason as text.
func (d *derivations) readStep(ctx context.Context, b *batch, s *step) (err error) {
	if s.row, err = d.readRow(ctx); err != nil {
		return err
	}
	if !d.in.skip("{") {
		if _, err := d.in.keyword("{"); err != nil {
			return err
		}
	}
	s.reason.from = len(b.text)
	if b.text, err = d.in.appendReason(b.text); err != nil {
		return err
	}
	kind := gapKind(b.text[s.reason.from:])
	if kind == "weak" { // its list of bounds has braces of its own
		if b.text, err = d.in.appendReason(append(b.text, " } "...)); err != nil {
			return err
		}
	}
	s.reason.to, s.incomplete, s.global = len(b.text), kind != "", d.global
	d.completed = d.completed || s.incomplete
	if s.lastUse, err = d.readLastUse(); err != nil {
		return err
	}
	if d.skipGlobalMarker() {
		d.global = append(d.global, int(s.index))
	}
	return nil
}

// skipGlobalMarker skips the word with which SCIP ends some lines.
func (d *derivations) skipGlobalMarker() bool {
	return d.in.more() && d.in.midLine && d.in.skip("global")
}

func (d *derivations) readLastUse() (int32, error) {
	word, err := d.in.word()
	if err != nil {
		return 0, err
	}
	if at := bytes.IndexByte(word, '%'); at >= 0 {
		word, d.in.pos = word[:at], d.in.pos-len(word)+at
	}
	if string(word) == "-1" {
		return -1, nil
	}
	i, err := parseNatural(word, "index of last use")
	return int32(i), err
}
