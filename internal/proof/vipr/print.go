package vipr

import (
	"bytes"
	"runtime"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// packer compresses text to a whole zstd frame or gzip member, and appends that
// to dst. Any number of those in a row are one valid file, so blocks are
// compressed apart, on all cores.
type packer func(dst, text []byte) []byte

func packerFor(path string) packer {
	switch path = strings.ToLower(path); {
	case strings.HasSuffix(path, ".zst"):
		return packZstd
	case strings.HasSuffix(path, ".gz"):
		return packGzip
	}
	return nil
}

var zstdEncoder = sync.OnceValue(func() *zstd.Encoder {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), // fails only for an unknown option
		zstd.WithWindowSize(blockSize), zstd.WithEncoderConcurrency(printers()))
	return encoder
})

func packZstd(dst, text []byte) []byte { return zstdEncoder().EncodeAll(text, dst) }

var gzipWriters = sync.Pool{New: func() any {
	zip, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // fails only for an unknown level
	return zip
}}

func packGzip(dst, text []byte) []byte {
	zip, out := gzipWriters.Get().(*gzip.Writer), bytes.NewBuffer(dst)
	defer gzipWriters.Put(zip)
	zip.Reset(out)
	_, _ = zip.Write(text) // a buffer cannot fail
	_ = zip.Close()
	return out.Bytes()
}

// printers is the number of blocks in the making at once. More would only wait for the disk.
func printers() int { return min(runtime.GOMAXPROCS(0), 8) }

// sheet is one block on its way out.
type sheet struct {
	records, text, packed []byte
	done                  chan error
}

// bytes returns what belongs in the file.
func (s *sheet) bytes() []byte {
	if len(s.packed) > 0 {
		return s.packed
	}
	return s.text
}

// stream formats and packs the blocks side by side, and passes them on in order.
func (t *Trimmed) stream(format func(dst []byte, step Ref, d *Draft) []byte, pack packer, put func(*sheet) error) error {
	blocks := len(t.w.spool.blocks)
	sheets := make([]sheet, min(printers()+1, blocks))
	var running sync.WaitGroup
	defer running.Wait()
	start := func(k int) {
		s := &sheets[k%len(sheets)]
		s.text, s.packed, s.done = s.text[:0], s.packed[:0], make(chan error, 1)
		running.Go(func() {
			defer crash.Guard()
			var err error
			s.records, err = t.eachKept(k, s.records, func(step Ref, d *Draft) { s.text = format(s.text, step, d) })
			if pack != nil && len(s.text) > 0 {
				s.packed = pack(s.packed, s.text)
			}
			s.done <- err
		})
	}
	for k := range sheets {
		start(k)
	}
	for k := range blocks {
		s := &sheets[k%len(sheets)]
		if err := <-s.done; err != nil {
			return err
		}
		if err := put(s); err != nil {
			return err
		}
		if k+len(sheets) < blocks {
			start(k + len(sheets))
		}
	}
	return nil
}

// negates reports whether the certificate minimises the negated objective.
// viprchk knows the rule sol for minimisation only.
func (t *Trimmed) negates() bool { return t.w.model.Maximize && t.usesSolution }

// appendLine prints a step. Negating the objective turns each row on it around,
// so a weight changes sign if just one of the two rows that it links is such a row.
func (t *Trimmed) appendLine(dst []byte, step Ref, d *Draft) []byte {
	dst = append(dst, 'd', ' ')
	text, negates := d.Text, t.negates()
	if negates && t.onObjective[step] {
		dst, text = toggleSign(append(dst, byte(Less+Greater)-text[0], ' '), text[2:])
	}
	for k := range d.count() {
		at, cited := bytes.IndexByte(text, hole), d.ref(k)
		dst, text = wide.AppendUint(append(dst, text[:at]...), uint64(t.index[cited])), text[at+1:]
		if negates && d.traits&bySplit == 0 && t.onObjective[step] != t.onObjective[cited] && len(text) > 0 {
			dst, text = toggleSign(append(dst, ' '), text[1:])
		}
	}
	dst = append(append(dst, text...), " } "...)
	if use := t.lastUse[step]; use != kept {
		return append(wide.AppendUint(dst, uint64(t.index[use])), '\n')
	}
	return append(dst, "-1\n"...)
}

// toggleSign negates the number with which text starts, by moving a sign.
func toggleSign(dst, text []byte) (longer, rest []byte) {
	switch {
	case len(text) == 0 || text[0] == '0':
		return dst, text
	case text[0] == '-':
		return dst, text[1:]
	}
	return append(dst, '-'), text
}
