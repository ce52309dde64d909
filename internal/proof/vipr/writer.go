// Package vipr writes a VIPR certificate about a model.
//
// Steps go to a scratch file as they are made. At the end, those that the
// conclusion depends on are numbered, told their last uses and printed. Nothing
// here is trusted: a wrong step makes a certificate that fails its check. The
// checker, in package certificate, shares no code with this writer.
package vipr

import (
	"bytes"
	"io"
	"os"
	"sort"
	"sync"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Ref is the index of a row, given or derived, before unused steps are dropped.
type Ref int32

// NoRef stands for a bound or side that the model does not have.
const NoRef Ref = -1

// Writer writes one certificate. Derivations may be added from several
// goroutines. A write error is kept for Err and Finish to report.
type Writer struct {
	path string
	file *atomicfile.File // nil if the steps only go to a scratch file
	statement

	mu    sync.Mutex
	spool spool
}

// Create starts a certificate about m, compressed if path ends in ".zst" or ".gz".
func Create(path string, m *model.Model) (*Writer, error) {
	if err := m.RequireLinear("the certificate format"); err != nil {
		return nil, err
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	scratch, err := file.Scratch()
	if err != nil {
		file.Discard()
		return nil, err
	}
	w := newWriter(path, scratch, m)
	w.file = file
	return w, nil
}

// CreateIn starts a proof about m that has no file of its own, only a scratch file in dir.
func CreateIn(dir string, m *model.Model) (*Writer, error) {
	if err := m.RequireLinear("the certificate format"); err != nil {
		return nil, err
	}
	scratch, err := os.CreateTemp(dir, ".exactcut-*.tmp")
	if err != nil {
		return nil, atomicfile.Fault(dir, err)
	}
	return newWriter(dir, scratch, m), nil
}

func newWriter(path string, scratch *os.File, m *model.Model) *Writer {
	_ = os.Remove(scratch.Name()) // where the system allows it, even a kill leaves nothing behind
	w := &Writer{path: path, statement: state(m)}
	next := Ref(len(w.given))
	w.spool = spool{file: scratch, blocks: []block{{first: next, end: next}}, next: next}
	return w
}

// Emit adds a derivation.
func (w *Writer) Emit(d *Draft) Ref {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.spool.add(d)
}

// Next returns the number that the next derivation will get.
func (w *Writer) Next() Ref {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.spool.next
}

// Err returns the first write error, so that a long search can stop early.
func (w *Writer) Err() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return atomicfile.Fault(w.path, w.spool.err)
}

// Claim is what a certificate proves, in the model's sense and with its constant.
type Claim struct {
	Infeasible bool
	Point      []rational.Rat // the best feasible point, or nil
	Bound      model.Bound    // no feasible point is better than this
	// Proof rests on no assumption. It is an absurdity, or for a finite Bound it
	// may be a row that implies ObjectiveBound(Bound). It is unused if the claim
	// is neither infeasible nor has a bound.
	Proof Ref
}

// Finish completes the certificate and gives the file its name.
func (w *Writer) Finish(claim Claim) error {
	defer w.Discard()
	if _, err := w.Print(claim, io.Discard); err != nil {
		return err
	}
	return w.Commit()
}

// Print completes the certificate, but leaves the file without its name. The
// plain text also goes to reader, whose errors end it. Even then, stepAt maps a
// line of the text to its derivation, or to NoRef.
func (w *Writer) Print(claim Claim, reader io.Writer) (stepAt func(line int) Ref, err error) {
	t, err := w.Trim(w.conclude(claim))
	if err != nil {
		return func(int) Ref { return NoRef }, atomicfile.Fault(w.path, err)
	}
	var pack packer
	put := func(s *sheet) error {
		_, err := reader.Write(s.text)
		if err == nil && w.file != nil {
			_, err = w.file.Write(s.bytes())
		}
		return err
	}
	head := sheet{text: w.appendHead(nil, claim, t.rankBounds(), t.size, t.negates())}
	if w.file != nil {
		if pack = packerFor(w.path); pack != nil {
			head.packed = pack(nil, head.text)
		}
	}
	if err = put(&head); err == nil {
		err = t.stream(t.appendLine, pack, put)
	}
	return func(line int) Ref {
		step := line - 1 - bytes.Count(head.text, []byte{'\n'})
		if step < 0 {
			return NoRef
		}
		return Ref(sort.Search(len(t.index), func(i int) bool { return int(t.index[i]) > len(w.given)+step }) - 1)
	}, atomicfile.Fault(w.path, err)
}

func (w *Writer) conclude(claim Claim) Ref {
	last := []Multiplier{{claim.Proof, rational.Int(1)}}
	switch {
	case claim.Infeasible:
		return w.Combine(Absurdity(), last)
	case claim.Bound.Finite:
		return w.Combine(w.ObjectiveBound(claim.Bound.Value), last)
	}
	return w.Combine(Row{Sense: Greater}, nil)
}

// Commit gives the file that Print wrote its name.
func (w *Writer) Commit() error {
	if w.file == nil {
		return nil
	}
	return w.file.Commit()
}

// Discard drops the certificate. After Finish or Commit it only frees the scratch file.
func (w *Writer) Discard() {
	_ = w.spool.file.Close()
	_ = os.Remove(w.spool.file.Name())
	if w.file != nil {
		w.file.Discard()
	}
}
