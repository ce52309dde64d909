package terminal

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestShortTextIsAligned(t *testing.T) {
	var out strings.Builder
	Fact(&out, "status", "optimal")
	Fact(&out, "ε1", "\x1b[2J")
	Table(&out, [][]string{{"Variable", "Value"}, {"x", "1/2 = 0.5"}})
	assert.Equal(t, "Status       optimal\nε1           \\x1b[2J\nVariable  Value\nx         1/2 = 0.5\n", out.String())
}

func TestLongTextWrapsAndLosesNothing(t *testing.T) {
	long := strings.Repeat("twelve_chars ", 20) + "end"
	var out strings.Builder
	Fact(&out, "note", long)
	Paragraph(&out, long)
	List(&out, []string{long})
	Table(&out, [][]string{{"a", long, long}, {strings.Repeat("n", 40), "b", "c"}})
	for line := range strings.Lines(out.String()) {
		assert.LessOrEqual(t, len(line), Width+1, line)
	}
	assert.Equal(t, 5*20, strings.Count(out.String(), "twelve_chars"))
}

func TestAGiantNumberStaysWholeAndWidensOnlyItsLine(t *testing.T) {
	giant := strings.Repeat("7", 300)
	var out strings.Builder
	Table(&out, [][]string{{"x", giant, "0"}, {"y", "1", "2"}})
	assert.Equal(t, "x  "+giant+"  0\ny  1  2\n", out.String())
}
