package vipr

import (
	"encoding/binary"
	"errors"
	"math"
	"os"
)

// A step cannot be printed when it is made. Whether anything uses it, which
// number it gets and where it is last used are all known only at the end. So it
// waits in a scratch file, as a record that holds its references apart from its text:
//
//	count of references (4 bytes), length of text (4), traits (1), references (4 each), text
//
// The text runs from the row's sense to just before the closing brace, and has a
// zero byte in the place of each reference. Numbers are little-endian.

const (
	recordHead = 9
	hole       = 0
	// blockSize is large enough to compress well alone, and small enough to stay in the cache.
	blockSize = 1 << 20
)

// traits say what must change if the objective is negated.
type traits uint8

const (
	onObjective traits = 1 << iota // the row's terms are OBJ
	bySolution                     // the rule is sol
	bySplit                        // the rule is uns, so references have no weights
)

// Draft is a derivation in the making.
type Draft struct {
	// Text starts with the row's sense, and ends before the closing brace.
	Text   []byte
	refs   []byte
	traits traits
}

// Reset empties d and keeps its storage.
func (d *Draft) Reset() { *d = Draft{Text: d.Text[:0], refs: d.refs[:0]} }

// Cite appends a blank and the number of a row.
func (d *Draft) Cite(ref Ref) {
	d.Text, d.refs = append(d.Text, ' ', hole), binary.LittleEndian.AppendUint32(d.refs, uint32(ref))
}

func (d *Draft) count() int { return len(d.refs) / 4 }

func (d *Draft) ref(k int) Ref { return Ref(binary.LittleEndian.Uint32(d.refs[4*k:])) }

func (d *Draft) setRef(k int, ref Ref) { binary.LittleEndian.PutUint32(d.refs[4*k:], uint32(ref)) }

func (d *Draft) appendRecord(dst []byte) []byte {
	dst = binary.LittleEndian.AppendUint32(dst, uint32(d.count()))
	dst = append(binary.LittleEndian.AppendUint32(dst, uint32(len(d.Text))), byte(d.traits))
	return append(append(dst, d.refs...), d.Text...)
}

// recordSize returns the length of the record with the given head.
func recordSize(head []byte) int64 {
	return recordHead + 4*int64(binary.LittleEndian.Uint32(head)) + int64(binary.LittleEndian.Uint32(head[4:]))
}

// cutRecord returns the first record of data, which shares its storage, and the rest.
func cutRecord(data []byte) (Draft, []byte) {
	text, end := recordHead+4*int(binary.LittleEndian.Uint32(data)), recordSize(data)
	return Draft{Text: data[text:end], refs: data[recordHead:text], traits: traits(data[8])}, data[end:]
}

// spool holds records in blocks. The last block stays in memory.
type spool struct {
	file   *os.File
	blocks []block
	tail   []byte
	next   Ref
	err    error
}

// block is a run of whole records, the steps from first to before end.
type block struct {
	offset     int64
	size       int
	first, end Ref
}

var errTooLong = errors.New("the proof has more steps than a checker can number")

func (s *spool) add(d *Draft) Ref {
	if s.next == math.MaxInt32 {
		s.err = errTooLong
	}
	if s.err != nil {
		return s.next - 1
	}
	s.tail = d.appendRecord(s.tail)
	s.next++
	last := &s.blocks[len(s.blocks)-1]
	if last.size, last.end = len(s.tail), s.next; last.size >= blockSize {
		_, s.err = s.file.Write(s.tail)
		s.blocks, s.tail = append(s.blocks, block{offset: last.offset + int64(last.size), first: s.next, end: s.next}), s.tail[:0]
	}
	return s.next - 1
}

// load returns a copy of block k, in the storage of buffer if that suffices.
func (s *spool) load(k int, buffer []byte) ([]byte, error) {
	if k == len(s.blocks)-1 {
		return append(buffer[:0], s.tail...), nil
	}
	b := s.blocks[k]
	if cap(buffer) < b.size {
		buffer = make([]byte, b.size+b.size/8)
	}
	_, err := s.file.ReadAt(buffer[:b.size], b.offset)
	return buffer[:b.size], err
}
