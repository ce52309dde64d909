package cluster

import (
	"bytes"
	"io"
	"math/big"
	"os"
	"strings"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/rational"
)

// board is the best point known to one process. Workers post theirs as solution
// files, and none is believed until the model has accepted it.
type board struct {
	*Folder
	point []rational.Rat
	loss  rational.Rat
	seen  map[string]bool
	own   string // the file that this process posted last
}

const pointSuffix = ".sol"

func (f *Folder) newBoard() *board { return &board{Folder: f, seen: map[string]bool{}} }

// offer takes a point if it is feasible and better, and reports whether it did.
func (b *board) offer(point []rational.Rat) bool {
	if point == nil || len(point) != len(b.Model.Vars) {
		return false
	}
	loss := b.flip(b.Model.Objective(point))
	if b.point != nil && loss.Cmp(b.loss) >= 0 || b.Model.Check(point) != nil {
		return false
	}
	b.point, b.loss = point, loss
	return true
}

// cutoff returns the bound from which on a part holds nothing better.
func (b *board) cutoff() bound {
	if b.point == nil {
		return bound{kind: empty}
	}
	return bound{kind: finite, loss: b.loss}
}

// look reads the points that are new. One that is missed only costs time.
func (b *board) look() {
	entries, _ := os.ReadDir(b.path(pointsName))
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, pointSuffix) && !b.seen[name] {
			b.seen[name] = true
			b.offer(readPoint(b.path(pointsName, name)))
		}
	}
}

func readPoint(path string) (point []rational.Rat) {
	text, err := textfile.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = text.Close() }()
	s, err := solfile.Read(path, text)
	if err != nil {
		return nil
	}
	for _, e := range s.Values {
		point = append(point, e.Value)
	}
	return point
}

// post is offer, and tells the others.
func (b *board) post(point []rational.Rat) error {
	if !b.offer(point) {
		return nil
	}
	var text bytes.Buffer
	s := solfile.Solution{Status: "limit", Objective: new(b.flip(b.loss)), Values: solfile.Entries(point, b.Model.VarName)}
	if err := s.Write(&text); err != nil {
		return err
	}
	name := digest(text.Bytes())[:nameLength] + pointSuffix
	err := atomicfile.Write(b.path(pointsName, name), func(w io.Writer) error {
		_, err := text.WriteTo(w)
		return err
	})
	if err != nil {
		return err
	}
	if b.own != "" {
		_ = os.Remove(b.path(pointsName, b.own)) // it is only clutter
	}
	b.own, b.seen[name] = name, true
	return nil
}

// fromBig returns nil unless every value is there.
func fromBig(values []*big.Rat) []rational.Rat {
	if values == nil {
		return nil
	}
	point := make([]rational.Rat, len(values))
	for j, value := range values {
		if value == nil {
			return nil
		}
		point[j] = rational.FromBig(value)
	}
	return point
}

func toBig(point []rational.Rat) (values []*big.Rat) {
	for _, value := range point {
		values = append(values, value.Big())
	}
	return values
}

// covers offers a point, and reports whether the board's is then at least as good.
func (b *board) covers(point []rational.Rat) bool {
	return point != nil && (b.offer(point) || b.point != nil && b.flip(b.Model.Objective(point)).Cmp(b.loss) >= 0)
}
