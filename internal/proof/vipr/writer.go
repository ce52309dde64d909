// Package vipr streams a VIPR certificate about a model to disk.
//
// The format puts the solution and the number of derivations before the
// derivations themselves, so those go to a scratch file and Finish joins the
// two. Nothing here is trusted: a wrong step makes a certificate that fails its
// check. The checker, in package certificate, shares no code with this writer.
package vipr

import (
	"bufio"
	"compress/gzip"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Ref is the index of a row of the certificate, given or derived.
type Ref int64

// NoRef stands for a bound or side that the model does not have.
const NoRef Ref = -1

// Writer writes one certificate. Derivations may be added from several
// goroutines. A write error is kept for Err and Finish to report.
type Writer struct {
	path string
	statement

	mu      sync.Mutex
	file    *atomicfile.File
	scratch *os.File
	body    *stream
	next    Ref
	err     error
}

// Create starts a certificate about m, compressed if path ends in ".gz".
func Create(path string, m *model.Model) (*Writer, error) {
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	scratch, err := file.Scratch()
	if err != nil {
		file.Discard()
		return nil, err
	}
	_ = os.Remove(scratch.Name()) // where the system allows it, even a kill leaves nothing behind
	w := &Writer{path: path, statement: state(m), file: file, scratch: scratch}
	w.body, w.next = w.newStream(scratch), Ref(len(w.given))
	return w, nil
}

// Emit adds a derivation that is already formatted, from its name to its line end.
func (w *Writer) Emit(line []byte) Ref {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		_, w.err = w.body.Write(line)
	}
	w.next++
	return w.next - 1
}

// Err returns the first write error, so that a long search can stop early.
func (w *Writer) Err() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return atomicfile.Fault(w.path, w.err)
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
	last := []Multiplier{{claim.Proof, rational.Int(1)}}
	switch {
	case claim.Infeasible:
		w.Combine(Absurdity(), last)
	case claim.Bound.Finite:
		w.Combine(w.ObjectiveBound(claim.Bound.Value), last)
	default:
		w.Combine(Row{Sense: Greater}, nil)
	}
	if err := w.join(claim); err != nil {
		return atomicfile.Fault(w.path, err)
	}
	return w.file.Commit()
}

func (w *Writer) join(claim Claim) error {
	if w.err != nil {
		return w.err
	}
	if err := w.body.close(); err != nil {
		return err
	}
	head := w.newStream(w.file)
	w.writeHead(head.Writer, claim)
	if err := head.close(); err != nil {
		return err
	}
	if _, err := w.scratch.Seek(0, io.SeekStart); err != nil {
		return err
	}
	// Two gzip members in a row are one valid gzip file.
	_, err := io.Copy(w.file.File, w.scratch)
	return err
}

// Discard drops the certificate. After Finish it does nothing.
func (w *Writer) Discard() {
	_ = w.scratch.Close()
	_ = os.Remove(w.scratch.Name())
	w.file.Discard()
}

// stream is a buffered and possibly compressed output.
type stream struct {
	*bufio.Writer
	zip *gzip.Writer
}

func (w *Writer) newStream(out io.Writer) *stream {
	s := &stream{}
	if strings.HasSuffix(strings.ToLower(w.path), ".gz") {
		s.zip, _ = gzip.NewWriterLevel(out, gzip.BestSpeed) // fails only for an unknown level
		out = s.zip
	}
	s.Writer = bufio.NewWriterSize(out, 1<<17)
	return s
}

func (s *stream) close() error {
	if err := s.Flush(); err != nil || s.zip == nil {
		return err
	}
	return s.zip.Close()
}
