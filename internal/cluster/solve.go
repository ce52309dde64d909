package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/mip/portfolio"
	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// piecesPerThread exceeds what a search in depth leaves open, so saving loses no work.
const piecesPerThread = 256

var errOpenRay = errors.New("internal fault, please report it: the relaxation of a part is unbounded")

// solve works on a part and returns the record that stands, or nil if a limit came too soon.
// Again says that it has been tried before.
func (w *worker) solve(ctx context.Context, p part, again bool) (*record, error) {
	w.look()
	r := &record{Part: p.id}
	if len(p.rows) > 0 {
		return w.branch(ctx, p, r, &search.Part{DepthFirst: true, Pieces: piecesPerThread * max(1, w.options.Threads)})
	}
	if w.Model.HasIntegers() {
		saved, err := w.branch(ctx, p, r, &search.Part{Pieces: w.Parts, Nodes: w.SearchNodes, Again: again})
		if !errors.Is(err, errOpenRay) {
			return saved, err
		}
	}
	return w.solveWhole(ctx, r)
}

// nodeLimit returns what the worker has left, but at least one. Zero is no limit.
func (w *worker) nodeLimit() int64 {
	if w.options.NodeLimit == 0 {
		return 0
	}
	return max(1, w.options.NodeLimit-w.report.Nodes)
}

// solveWhole runs a plain solve of a model that has no tree to divide, and saves its answer if it has one.
func (w *worker) solveWhole(ctx context.Context, r *record) (*record, error) {
	options := w.options.Options
	options.Start, options.Certificate, options.Gap = toBig(w.point), "", nil
	options.NodeLimit, options.TimeLimit, options.MemoryLimit = w.nodeLimit(), 0, 0
	if w.Proofs {
		options.Certificate = w.path(partsName, fmt.Sprintf(".exactcut-%016x.tmp.zst", rand.Uint64()))
		defer func() { _ = os.Remove(options.Certificate) }()
	}
	result, err := exactcut.Solve(ctx, w.Model, options)
	if err != nil {
		return nil, err
	}
	w.spend(r, Effort{result.Pivots, result.Cuts, result.Nodes, result.Elapsed.Seconds()})
	// An answer holds its point, so it is saved even if posting fails.
	if err := w.post(fromBig(result.Values)); result.Status == exactcut.Limit {
		return nil, err
	}
	r.Answer = result
	return w.save(r, func(out io.Writer) error {
		if !result.Certified {
			return nil
		}
		proof, err := os.Open(options.Certificate)
		if err != nil {
			return err
		}
		defer func() { _ = proof.Close() }()
		_, err = io.Copy(out, proof)
		return err
	})
}

// branch searches a part.
func (w *worker) branch(ctx context.Context, p part, r *record, hook *search.Part) (*record, error) {
	if ctx.Err() != nil {
		return nil, nil
	}
	m, started := p.of(w.Model), time.Now()
	var proof *vipr.Writer
	if w.Proofs {
		var err error
		if proof, err = vipr.CreateIn(w.path(partsName), m); err != nil {
			return nil, err
		}
		defer proof.Discard()
	}
	others := &exchange{worker: w, id: p.id, started: started, saves: hook.DepthFirst}
	hook.Whole, hook.Lore = w.Model, p.lore
	hook.Exchange = func(best []rational.Rat) search.Advice { return others.trade(ctx, best) }
	found, err := portfolio.Solve(ctx, m, w.searchOptions(hook), proof)
	if err = errors.Join(err, others.err); err != nil {
		return nil, err
	}
	w.spend(r, others.hunts)
	// A root that closes its part counts as a node, so that a limit on nodes bounds the work.
	w.spend(r, Effort{found.Pivots, found.Cuts, max(1, found.Nodes), time.Since(started).Seconds()})
	// The record holds the point too, so it is saved even if posting fails.
	posted := w.post(found.Point)
	if found.Status == search.OpenRay {
		return nil, errors.Join(posted, errOpenRay)
	}
	if r.Tree, r.Point = w.treeOf(found, hook.Tree), sparse(found.Point); r.isBoundOnly() && r.Tree[0].Loss == nil {
		return nil, posted
	}
	if hook.Tree != nil {
		r.Lore = hook.Lore
	}
	saved, err := w.saveTree(r, proof)
	return saved, errors.Join(err, posted)
}

func (w *worker) searchOptions(hook *search.Part) search.Options {
	o := &w.options
	options := search.Options{
		Threads: o.Threads, NodeLimit: w.nodeLimit(), NoCuts: o.NoCuts, NoPenalties: o.NoPenalties, Start: w.point, Part: hook,
	}
	if o.Gap != nil {
		options.Gap = rational.FromBig(o.Gap)
	}
	if o.Progress != nil {
		options.Progress = func(s search.State) {
			// The bound of one part says nothing about the model.
			now := exactcut.Progress{
				Pivots: w.report.Pivots + s.Pivots, Cuts: w.report.Cuts + s.Cuts, Nodes: w.report.Nodes + s.Nodes, Elapsed: time.Since(w.started),
			}
			if s.Objective.Finite {
				now.Objective = s.Objective.Value.Big()
			}
			o.Progress(now)
		}
	}
	return options
}

func (w *worker) spend(r *record, e Effort) {
	r.add(e)
	w.report.add(e)
}

func (w *worker) treeOf(found *search.Result, tree []search.Box) []box {
	if tree == nil {
		leaf := search.Box{Loss: found.Bound, Proof: found.Proof}
		if leaf.Loss.Value = w.flip(leaf.Loss.Value); found.Status != search.Optimal && found.Status != search.Infeasible {
			leaf.Open = 1
		}
		tree = []search.Box{leaf}
	}
	boxes := make([]box, len(tree))
	for k, b := range tree {
		boxes[k] = box{Terms: b.Terms, Floor: b.Floor, Assumed: b.Assumed, Open: b.Open, Proof: b.Proof}
		if b.Loss.Finite {
			boxes[k].Loss = &b.Loss.Value
		}
	}
	return boxes
}

// saveTree saves a record with the steps that its tree cites.
func (w *worker) saveTree(r *record, proof *vipr.Writer) (*record, error) {
	if _, err := link(r.Tree, w.Model); err != nil {
		return nil, fmt.Errorf("internal fault, please report it: a part cannot be saved, since %w", err)
	}
	if proof == nil {
		return w.save(r, nil)
	}
	var cited []*vipr.Ref
	for k := range r.Tree {
		if b := &r.Tree[k]; b.isSplit() {
			cited = append(cited, &b.Assumed[0], &b.Assumed[1])
		} else if b.bound().kind != unknown {
			cited = append(cited, &b.Proof)
		}
	}
	roots := make([]vipr.Ref, len(cited))
	for k, ref := range cited {
		roots[k] = *ref
	}
	steps, err := proof.Trim(roots...)
	if err != nil {
		return nil, atomicfile.Fault(w.recordPath(r.Part), err)
	}
	for _, ref := range cited {
		*ref = steps.Index(*ref)
	}
	return w.save(r, steps.Export)
}

func (w *worker) save(r *record, proof func(io.Writer) error) (*record, error) {
	stands, err := w.write(r, proof)
	if err != nil {
		return nil, err
	}
	switch r.progress() {
	case divided:
		w.report.Divided++
	case closed:
		w.report.Closed++
	default:
	}
	return stands, nil
}
