package modelfile

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/lp"
	"github.com/exactcut/exactcut/model/mps"
)

// WriteOptions says how to write a file.
type WriteOptions struct {
	// Format is [dialect.LP] or [dialect.MPS]. If it is empty, [Write] goes by the
	// file's name.
	Format dialect.Format
	// Warn, if not nil, learns of anything that other programs will read differently.
	Warn func(string)
}

// ErrNoFormat means that neither the options nor the file's name give a format.
var ErrNoFormat = errors.New("the name ends in none of .lp, .mps, .lp.gz and .mps.gz")

// Write writes m to the file at path, compressed if the name ends in .gz. [Read]
// gives the same model back. On any error the file stays as it was.
func Write(path string, m *model.Model, opts WriteOptions) error {
	plain, compressed := strings.CutSuffix(strings.ToLower(path), ".gz")
	if opts.Format == "" {
		opts.Format = dialect.Format(strings.TrimPrefix(filepath.Ext(plain), "."))
		if opts.Format != dialect.LP && opts.Format != dialect.MPS {
			return atomicfile.Fault(path, ErrNoFormat)
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if !compressed {
			return Encode(w, m, opts)
		}
		packed := gzip.NewWriter(w)
		if err := Encode(packed, m, opts); err != nil {
			return err
		}
		return packed.Close()
	})
}

// Encode writes m to w in the format that opts names.
func Encode(w io.Writer, m *model.Model, opts WriteOptions) error {
	switch opts.Format {
	case dialect.LP:
		return lp.Write(w, m, opts.Warn)
	case dialect.MPS:
		return mps.Write(w, m, opts.Warn)
	default:
		return fmt.Errorf("models are written as %q or %q, not as %q", dialect.LP, dialect.MPS, opts.Format)
	}
}
