package vipr

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// A fragment is steps about a model with some further rows, to be carried into a
// proof about the model itself in which those rows are assumptions. It is the
// records of the spool, compressed with zstd. Fragments stay on users' disks, so
// the records and the order of the given rows are a format.

// Export writes the steps as a fragment.
func (t *Trimmed) Export(out io.Writer) error {
	return t.stream(func(dst []byte, _ Ref, d *Draft) []byte {
		for k := range d.count() {
			d.setRef(k, t.Index(d.ref(k)))
		}
		return d.appendRecord(dst)
	}, packZstd, func(s *sheet) error {
		_, err := out.Write(s.bytes())
		return err
	})
}

// Imported maps the rows of a fragment to those of the proof that took it in.
type Imported struct {
	given      Ref
	further    []Ref
	first, end Ref
}

// Row returns the row that ref of the fragment has become, if there is one.
func (im *Imported) Row(ref Ref) (Ref, bool) {
	steps := im.given + Ref(len(im.further))
	switch {
	case ref < im.given:
		return ref, ref >= 0
	case ref < steps:
		return im.further[ref-im.given], true
	}
	return im.first + (ref - steps), ref-steps < im.end-im.first
}

var errMalformed = errors.New("a step of its proof is malformed")

// largestRecord is the longest reason that the checker takes.
const largestRecord = 1 << 30

// Import adds the steps of a fragment. Its model was that of w and a one-sided row
// for each of further. An error is the fragment's, and [Writer.Err] reports the
// writer's. Nothing else may add steps meanwhile.
func (w *Writer) Import(fragment io.Reader, further []Ref) (*Imported, error) {
	unpacked, err := zstd.NewReader(fragment, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(8*blockSize))
	if err != nil {
		return nil, err
	}
	defer unpacked.Close()
	in := bufio.NewReaderSize(unpacked, 1<<16)
	im := &Imported{given: Ref(len(w.given)), further: slices.Clone(further), first: w.spool.next, end: w.spool.next}
	var record []byte
	for w.spool.err == nil {
		head, err := in.Peek(recordHead)
		if len(head) == 0 && errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		size := recordSize(head)
		if size > largestRecord {
			return nil, errMalformed
		}
		record = slices.Grow(record[:0], int(size))[:size]
		if _, err := io.ReadFull(in, record); err != nil {
			return nil, err
		}
		d, _ := cutRecord(record)
		if !im.translate(&d) {
			return nil, errMalformed
		}
		im.end = w.spool.add(&d) + 1
	}
	return im, nil
}

// translate renumbers the references of d, and reports whether it prints as one line.
func (im *Imported) translate(d *Draft) bool {
	for k := range d.count() {
		ref, ok := im.Row(d.ref(k))
		if d.setRef(k, ref); !ok {
			return false
		}
	}
	return len(d.Text) > 2 && bytes.Count(d.Text, []byte{hole}) == d.count() &&
		bytes.IndexByte(d.Text[:2], hole) < 0 && bytes.IndexByte(d.Text, '\n') < 0 && !bytes.Contains(d.Text, []byte{hole, hole})
}
