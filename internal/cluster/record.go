package cluster

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The file of a record is a line "exactcut-part VERSION DIGEST", the line of JSON
// that has this digest, and then the proof: a fragment of package vipr, or for an
// Answer a whole certificate. Both are zstd, which has checksums of its own.

// record is what work on a part has found.
type record struct {
	Part string `json:"part"`
	// Tree is a lone open leaf if the work ended before the first split.
	Tree []box `json:"tree,omitempty"`
	// Answer stands in place of Tree if a plain solve settled the whole model.
	Answer *exactcut.Result `json:"answer,omitempty"`
	// Point holds the nonzeros of the best point known, on which the proof may rest.
	Point []model.Term `json:"point,omitzero"`
	// Lore guides the branching in the open leaves.
	Lore search.Lore `json:"lore,omitempty"`
	Effort

	digest string
	start  int64 // of the proof
}

// Effort measures work.
type Effort struct {
	Pivots  int64   `json:"pivots"`
	Cuts    int64   `json:"cuts"`
	Nodes   int64   `json:"nodes"`
	Seconds float64 `json:"seconds"`
}

func (e *Effort) add(more Effort) {
	*e = Effort{e.Pivots + more.Pivots, e.Cuts + more.Cuts, e.Nodes + more.Nodes, e.Seconds + more.Seconds}
}

// progress orders the records of one part.
type progress uint8

const (
	untouched progress = iota
	bounded
	divided
	closed
)

func (r *record) progress() progress {
	switch {
	case r == nil:
		return untouched
	case r.isBoundOnly():
		return bounded
	case slices.ContainsFunc(r.Tree, func(b box) bool { return b.Open > 0 }):
		return divided
	}
	return closed
}

func (r *record) isBoundOnly() bool { return len(r.Tree) == 1 && r.Tree[0].Open > 0 }

// damageError is a fault in the file of a part, which leaves that part open.
type damageError struct {
	part  string
	cause error
}

func (d *damageError) Error() string { return d.cause.Error() }

func (f *Folder) recordPath(id string) string { return f.path(partsName, id+".part") }

// read returns the record of a part, or nil if it has none. A fault of the file is a *damageError.
func (f *Folder) read(id string) (*record, error) {
	file, r, err := f.openRecord(id)
	if file != nil {
		_ = file.Close()
	}
	return r, err
}

// openRecord is read, and leaves the file open at the proof.
func (f *Folder) openRecord(id string) (*os.File, *record, error) {
	file, err := os.Open(f.recordPath(id))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	}
	if err != nil {
		return nil, nil, err
	}
	r, err := f.parseRecord(bufio.NewReader(file), id)
	if err == nil {
		_, err = file.Seek(r.start, io.SeekStart)
	}
	if err != nil {
		_ = file.Close()
		return nil, nil, blame(id, err)
	}
	return file, r, nil
}

// blame makes err the damage of a part, unless the system failed to read it.
func blame(id string, err error) error {
	if _, system := errors.AsType[*fs.PathError](err); system || err == nil {
		return err
	}
	return &damageError{id, err}
}

func (f *Folder) parseRecord(in *bufio.Reader, id string) (*record, error) {
	first, err := in.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return nil, err
	}
	r := &record{start: int64(len(first))}
	var stated int
	if _, err := fmt.Sscanf(string(first), "exactcut-part %d %s\n", &stated, &r.digest); err != nil || stated != f.Version {
		return nil, errors.New("it does not start as a part of this folder does")
	}
	text, err := in.ReadBytes('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if r.start += int64(len(text)); digest(text) != r.digest {
		return nil, errors.New("its checksum is wrong")
	}
	if err := json.Unmarshal(text, r); err != nil {
		return nil, err
	}
	switch {
	case r.Part != id:
		return nil, errors.New("it is about another part or another model")
	case r.Answer != nil && id == f.root().id:
		return r, nil
	}
	rest, err := link(r.Tree, f.Model)
	if err == nil && (len(rest) > 0 || r.Answer != nil) {
		err = errors.New("it holds more than one tree")
	}
	return r, err
}

// write saves r, unless another worker has got as far with that part. Then others
// may be at work on that one's leaves. It returns the record that stands.
func (f *Folder) write(r *record, proof func(io.Writer) error) (*record, error) {
	if old, _ := f.read(r.Part); old.progress() >= max(r.progress(), divided) {
		return old, nil
	}
	text, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	text = append(text, '\n')
	return r, atomicfile.Write(f.recordPath(r.Part), func(w io.Writer) error {
		if _, err := fmt.Fprintf(w, "exactcut-part %d %s\n%s", f.Version, digest(text), text); err != nil || proof == nil {
			return err
		}
		return proof(w)
	})
}

func sparse(point []rational.Rat) []model.Term {
	if point == nil {
		return nil
	}
	terms := []model.Term{}
	for j, value := range point {
		if !value.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: value})
		}
	}
	return terms
}

// dense returns nil for terms that are no point of so many variables.
func dense(terms []model.Term, size int) []rational.Rat {
	point := make([]rational.Rat, size)
	for _, t := range terms {
		if t.Var < 0 || t.Var >= size {
			return nil
		}
		point[t.Var] = t.Coef
	}
	return point
}
