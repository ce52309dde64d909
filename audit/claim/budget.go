package claim

import (
	"errors"
	"io"
	"strings"

	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
)

// A solution is read whole, so its text, its entries and its numbers are all
// charged to the file's budget before they are kept.

const (
	// freeEntries is how many entries each variable and row of the model pays for.
	freeEntries = 16
	// entrySize is what an entry may cost to parse and keep, garbage included.
	entrySize = 512
)

// readWhole returns the text of a file.
func readWhole(in *textfile.Reader) (string, error) {
	const firstChunk, lastChunk, copies = 4 << 10, 1 << 20, 2
	var chunks []string // joined at the end, since a growing buffer leaves several copies behind
	for size := firstChunk; ; size = min(2*size, lastChunk) {
		var chunk strings.Builder
		chunk.Grow(size)
		_, err := io.CopyN(&chunk, in, int64(size))
		if chunks = append(chunks, chunk.String()); errors.Is(err, io.EOF) {
			return strings.Join(chunks, ""), nil
		} else if err != nil {
			return "", err
		}
		if err := in.Budget().Hold(copies * size); err != nil {
			return "", &textfile.Error{File: in.Name(), Cause: err}
		}
	}
}

// chargeEntries charges for what the reader of the format holds or works through:
// each word of JSON or of the first solution in XML, and otherwise each line and
// the words of the widest.
func (s source) chargeEntries() error {
	entries := 0
	switch text := strings.TrimSpace(s.text); {
	case strings.HasPrefix(text, "{"), strings.HasPrefix(text, "["), strings.HasPrefix(text, "<"):
		first, _, _ := strings.Cut(text, "</CPLEXSolution>")
		entries = countWords(first)
	default:
		widest := 0
		for line := range strings.Lines(text) {
			if entries++; len(line) > 2*widest {
				widest = max(widest, countWords(line))
			}
		}
		entries += widest
	}
	const most = 1 << 20 // entries at a time, so that the product fits 32 bits
	for over := entries - freeEntries*(len(s.model.Vars)+len(s.model.Rows)); over > 0; over -= most {
		if err := s.budget.Hold(entrySize * min(over, most)); err != nil {
			return &textfile.Error{File: s.file, Cause: err}
		}
	}
	return nil
}

// countWords counts the runs of blanks and the marks that part or open entries.
func countWords(text string) int {
	count, blank := 0, false
	for _, c := range []byte(text) {
		switch c {
		case ' ', '\t', '\n', '\v', '\f':
			if !blank {
				count++
			}
			blank = true
		case ',', ';', '=', '<', '[', '{':
			count, blank = count+1, true
		default:
			blank = false
		}
	}
	return count
}

// numeral parses a number that is to be kept.
func (r *reader) numeral(text string) (numeral, error) {
	n, err := parseNumeral(text)
	if err != nil {
		return n, err
	}
	return n, solfile.ChargeValue(r.budget, n.value, len(text))
}
