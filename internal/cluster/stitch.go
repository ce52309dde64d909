package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sort"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// stitcher carries the steps of records into one proof.
type stitcher struct {
	*survey
	proof *vipr.Writer
	// goal is the bound to be proven. A leaf that reaches it needs nothing below.
	goal   bound
	owners []owner // in the order of their steps
	faults []*damageError
}

// owner is the part that answers for the steps from first on.
type owner struct {
	first vipr.Ref
	part  string
}

// prove has the checker confirm a bound on the whole model, and only then names the certificate.
func (s *survey) prove(ctx context.Context, root *node, proven bound, options JoinOptions) ([]*damageError, error) {
	proof, err := s.newProof(options.Certificate)
	if err != nil {
		return nil, err
	}
	defer proof.Discard()
	st := &stitcher{survey: s, proof: proof, goal: proven}
	claim := vipr.Claim{Infeasible: proven.kind == empty, Point: s.point}
	if proven.kind == finite {
		claim.Bound = model.At(s.flip(proven.loss))
	}
	if proven.kind != unknown {
		if claim.Proof, err = st.part(ctx, root, nil); err != nil || len(st.faults) > 0 {
			return st.faults, err
		}
	}
	var stepAt func(int) vipr.Ref
	err = s.check(ctx, options, func(out io.Writer) (err error) {
		stepAt, err = proof.Print(claim, out)
		return err
	})
	if fault, ok := errors.AsType[*certificate.Error](err); ok && !fault.Unchecked && stepAt(fault.Line) != vipr.NoRef && len(st.owners) > 0 {
		step := stepAt(fault.Line)
		after := sort.Search(len(st.owners), func(k int) bool { return st.owners[k].first > step })
		return []*damageError{{st.owners[after-1].part, fmt.Errorf("its proof is invalid: %s", fault.Cause)}}, nil
	}
	if err != nil {
		return nil, err
	}
	return nil, proof.Commit()
}

// newProof puts its scratch file beside the certificate, else in the folder, else wherever it can.
func (s *survey) newProof(path string) (*vipr.Writer, error) {
	if path != "" {
		return vipr.Create(path, s.Model)
	}
	if proof, err := vipr.CreateIn(s.dir, s.Model); err == nil {
		return proof, nil
	}
	return vipr.CreateIn(os.TempDir(), s.Model)
}

// part adds the steps of n, given the assumptions that stand for its rows, and returns the goal's row.
func (st *stitcher) part(ctx context.Context, n *node, assumed []vipr.Ref) (vipr.Ref, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	file, err := st.reopen(n.record)
	if err != nil {
		return 0, err
	}
	st.enter(n)
	steps, err := st.proof.Import(file, assumed)
	_ = file.Close()
	if err := st.proof.Err(); err != nil {
		return 0, err
	}
	if err == nil && slices.ContainsFunc(n.record.Tree, func(b box) bool { return !b.isWithin(steps) }) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		// Going on finds all damaged files in one pass.
		st.faults, err = collect(st.faults, blame(n.id, fmt.Errorf("its proof cannot be read: %w", err)))
		return 0, err
	}
	return st.box(ctx, n, steps, &n.record.Tree[0], assumed)
}

func (b *box) isWithin(steps *vipr.Imported) bool {
	return !slices.ContainsFunc([]vipr.Ref{b.Proof, b.Assumed[0], b.Assumed[1]}, func(ref vipr.Ref) bool {
		_, ok := steps.Row(ref)
		return !ok
	})
}

func (st *stitcher) enter(n *node) { st.owners = append(st.owners, owner{st.proof.Next(), n.id}) }

func (st *stitcher) box(ctx context.Context, n *node, steps *vipr.Imported, b *box, assumed []vipr.Ref) (vipr.Ref, error) {
	goal := vipr.Absurdity()
	if st.goal.kind == finite {
		goal = st.proof.ObjectiveBound(st.flip(st.goal.loss))
	}
	if !b.isSplit() && b.bound().cmp(st.goal) < 0 {
		defer st.enter(n)
		return st.part(ctx, n.below[b], assumed)
	}
	if !b.isSplit() {
		// Restating it here makes a false leaf fail among its own part's steps.
		leaf, _ := steps.Row(b.Proof)
		return st.proof.Combine(goal, []vipr.Multiplier{{Row: leaf, Weight: rational.Int(1)}}), nil
	}
	var sides, proven [2]vipr.Ref
	for side, next := range b.sides {
		var err error
		sides[side], _ = steps.Row(b.Assumed[side])
		if proven[side], err = st.box(ctx, n, steps, next, append(slices.Clip(assumed), sides[side])); err != nil {
			return 0, err
		}
	}
	return st.proof.Unsplit(goal, proven[0], sides[0], proven[1], sides[1]), nil
}

// reopen returns the file of r, at its proof.
func (s *survey) reopen(r *record) (*os.File, error) {
	file, now, err := s.openRecord(r.Part)
	if _, damaged := errors.AsType[*damageError](err); err != nil && !damaged {
		return nil, err
	}
	if now == nil || now.digest != r.digest {
		if file != nil {
			_ = file.Close()
		}
		return nil, errChanged
	}
	return file, nil
}

// errRejected ends the writing of a proof that the checker has stopped reading.
var errRejected = errors.New("the proof was rejected")

// check has the checker read a certificate while it is written, and requires that
// it proves the answer in s.joined about the folder's model.
func (s *survey) check(ctx context.Context, options JoinOptions, write func(io.Writer) error) error {
	in, out := io.Pipe()
	written := make(chan error, 1)
	go func() {
		defer crash.Guard()
		err := write(out)
		_ = out.CloseWithError(err)
		written <- err
	}()
	claim, err := certificate.Check(ctx, in, certificate.Options{Model: s.Model, Threads: options.Threads})
	_ = in.CloseWithError(errRejected)
	if failed := <-written; failed != nil && !errors.Is(failed, errRejected) {
		return failed
	}
	if err == nil && claim.String() != claimOf(s.joined.Result, s.Model.Maximize).String() {
		return &certificate.Error{Cause: "it proves another answer: " + claim.String()}
	}
	return err
}

func claimOf(r *exactcut.Result, maximize bool) certificate.Claim {
	claim := certificate.Claim{Infeasible: r.Status == exactcut.Infeasible}
	if r.Bound != nil {
		claim.Lower = model.At(rational.FromBig(r.Bound))
	}
	if r.Objective != nil {
		claim.Upper = model.At(rational.FromBig(r.Objective))
	}
	if maximize {
		claim.Lower, claim.Upper = claim.Upper, claim.Lower
	}
	return claim
}

// adopt checks an answer to the whole model, and copies its certificate.
func (s *survey) adopt(ctx context.Context, r *record, options JoinOptions) error {
	answer := r.Answer
	s.joined.Result, answer.Certified = answer, false
	point := fromBig(answer.Values)
	switch answer.Status {
	case exactcut.Unbounded:
		s.joined.Trusted = false
		return blame(r.Part, certificate.CheckUnbounded(s.Model, point, fromBig(answer.Ray)))
	case exactcut.Optimal:
		if err := s.Model.Check(point); err != nil {
			return blame(r.Part, err)
		}
		answer.Objective = s.Model.Objective(point).Big()
		answer.Bound = answer.Objective
	case exactcut.Infeasible:
	default:
		return blame(r.Part, errors.New("it holds no answer"))
	}
	if s.joined.Trusted {
		return nil
	}
	file, err := s.reopen(r)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	text := textfile.NewReader("its proof", file)
	text.Stream()
	answer.Certified = options.Certificate != ""
	err = vipr.Copy(options.Certificate, text, func(copyTo func(io.Writer) error) error { return s.check(ctx, options, copyTo) })
	_, invalid := errors.AsType[*certificate.Error](err)
	if _, unreadable := errors.AsType[*textfile.Error](err); invalid || unreadable {
		return blame(r.Part, err)
	}
	return err
}
