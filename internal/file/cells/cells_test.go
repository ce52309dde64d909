package cells_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/cells"
)

func TestSplitByTheLinesOwnSeparator(t *testing.T) {
	for _, line := range []string{"a b\tc", "a b;c;;", `"a b", c`, ` "a b"   c `, "a b | c"} {
		row, err := cells.Split(line, cells.Separator(line))
		require.NoError(t, err)
		assert.Equal(t, []string{"a b", "c"}, row, line)
	}
}
