package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/exactcut/exactcut"
)

// JoinOptions steers Join.
type JoinOptions struct {
	// Certificate is the path of the proof to write, if one is wanted.
	Certificate string
	Threads     int
	// Glance trusts the records and leaves their proofs unread. It writes no certificate.
	Glance bool
}

// Joined is the answer that a folder holds. Its counts and its time are sums over the parts.
type Joined struct {
	*exactcut.Result
	// Parts counts the records that were used.
	Parts int
	Open  []OpenPart
	// Damaged says of each file that was refused why it was.
	Damaged []string
	// Trusted means that the status and the bound were not checked.
	Trusted bool
}

// OpenPart is a part that still needs work.
type OpenPart struct {
	ID string `json:"id"`
	// From numbers, from 1, the first part within which it lies; 0 is the whole model.
	From int `json:"from"`
}

// errChanged means that a worker has replaced a record since it was first read.
var errChanged = errors.New("a part has changed")

// survey is the records of a folder at one moment.
type survey struct {
	*board
	refused map[string]error
	joined  *Joined
	effort  Effort
}

// node is a part with its record, if it has one, and the nodes of its open leaves.
type node struct {
	id     string
	record *record
	below  map[*box]*node
	bound  bound
}

// Join finds what the records prove together. A part whose record is missing,
// damaged, foreign or wrong stays open; such a file is renamed, so that workers
// do that part again.
func (f *Folder) Join(ctx context.Context, options JoinOptions) (*Joined, error) {
	if err := f.canWrite(options.Certificate); err != nil {
		return nil, err
	}
	s := &survey{board: f.newBoard(), refused: map[string]error{}}
	var damaged []string
	for {
		faults, err := s.conclude(ctx, options)
		for _, fault := range faults {
			path := f.recordPath(fault.part)
			s.refused[fault.part], damaged = fault, append(damaged, fmt.Sprintf("%s: %v", path, fault))
			_ = os.Rename(path, path+".damaged") // a folder that is only readable can still be joined
		}
		switch {
		case err != nil && !errors.Is(err, errChanged):
			return nil, err
		case err == nil && len(faults) == 0:
			s.joined.Damaged = damaged
			return s.joined, nil
		}
	}
}

func (f *Folder) canWrite(certificate string) error {
	if certificate != "" && !f.Proofs {
		return fmt.Errorf("cannot write %s: the folder %s keeps no proofs", certificate, f.dir)
	}
	return nil
}

// conclude fills in s.joined, which holds unless there are faults.
func (s *survey) conclude(ctx context.Context, options JoinOptions) (faults []*damageError, err error) {
	s.joined, s.effort = &Joined{Trusted: !s.Proofs || options.Glance}, Effort{}
	s.look()
	root, err := s.load(ctx, s.root(), &faults)
	if err != nil || len(faults) > 0 {
		return faults, err
	}
	defer s.count()
	if root.record != nil && root.record.Answer != nil {
		return collect(nil, s.adopt(ctx, root.record, options))
	}
	s.listOpen(root, s.root(), 0)
	proven := least(root.bound, s.cutoff())
	result := &exactcut.Result{Status: exactcut.Limit, Values: toBig(s.point)}
	switch {
	case proven.kind == empty:
		result.Status = exactcut.Infeasible
	case proven.cmp(s.cutoff()) == 0:
		result.Status, s.joined.Open = exactcut.Optimal, nil
	default:
		result.Reason = "parts are open"
	}
	if s.point != nil {
		result.Objective = s.flip(s.loss).Big()
	}
	if proven.kind == finite {
		result.Bound = s.flip(proven.loss).Big()
	}
	s.joined.Result = result
	if s.joined.Trusted {
		return nil, nil
	}
	result.Certified = options.Certificate != ""
	return s.prove(ctx, root, proven, options)
}

func (s *survey) count() {
	if r := s.joined.Result; r != nil {
		r.Pivots, r.Cuts, r.Nodes = s.effort.Pivots, s.effort.Cuts, s.effort.Nodes
		r.Elapsed = time.Duration(s.effort.Seconds * float64(time.Second))
	}
}

// collect adds err to faults if it is a damage, and else returns it.
func collect(faults []*damageError, err error) ([]*damageError, error) {
	if fault, ok := errors.AsType[*damageError](err); ok {
		return append(faults, fault), nil
	}
	return faults, err
}

// load reads the records of p and below, and learns their points.
func (s *survey) load(ctx context.Context, p part, faults *[]*damageError) (n *node, err error) {
	n = &node{id: p.id}
	if err := ctx.Err(); err != nil || s.refused[p.id] != nil {
		return n, err
	}
	r, err := s.read(p.id)
	if r != nil && r.Point != nil && !s.covers(dense(r.Point, len(s.Model.Vars))) {
		r, err = nil, &damageError{p.id, errors.New("its point is infeasible")}
	}
	if *faults, err = collect(*faults, err); r == nil {
		return n, err
	}
	s.joined.Parts++
	s.effort.add(r.Effort)
	if n.record, r.Point = r, nil; r.Answer != nil {
		return n, nil
	}
	n.below = map[*box]*node{}
	for _, next := range pieces(p, &r.Tree[0]) {
		if n.below[next.leaf] = (&node{id: next.id}); !r.isBoundOnly() {
			if n.below[next.leaf], err = s.load(ctx, next.part, faults); err != nil {
				return nil, err
			}
		}
	}
	n.bound = bound{kind: empty}
	for k := range r.Tree {
		if b := &r.Tree[k]; !b.isSplit() {
			n.bound = least(n.bound, n.boundOf(b))
		}
	}
	return n, nil
}

// improves reports whether the records below a leaf prove more than the leaf itself.
func (n *node) improves(leaf *box) bool {
	below := n.below[leaf]
	return below != nil && below.bound.cmp(leaf.bound()) > 0
}

func (n *node) boundOf(leaf *box) bound {
	if n.improves(leaf) {
		return n.below[leaf].bound
	}
	return leaf.bound()
}

// listOpen names the parts at or below n that may hold a better point.
func (s *survey) listOpen(n *node, p part, from int) {
	if n.record == nil || n.record.isBoundOnly() {
		s.joined.Open = append(s.joined.Open, OpenPart{n.id, from})
		return
	}
	for k, next := range pieces(p, &n.record.Tree[0]) {
		if len(p.rows) == 0 {
			from = k + 1
		}
		if n.boundOf(next.leaf).cmp(s.cutoff()) < 0 {
			s.listOpen(n.below[next.leaf], next.part, from)
		}
	}
}
