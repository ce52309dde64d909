package claim_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
)

func TestFilesThatSwellMeetALimit(t *testing.T) {
	const many, variables = 1_000_000, 5000
	wide := &model.Model{Vars: make([]model.Var, variables)}
	var tiny strings.Builder
	for j := range variables {
		fmt.Fprintf(&tiny, "x%d 1e-9500\n", j+1)
	}
	for name, c := range map[string]struct {
		text  string
		model *model.Model
	}{
		"JSON array":  {"[" + strings.Repeat("0,", many) + "0]", sample()},
		"nested XML":  {strings.Repeat("<a>", 1000), sample()},
		"attributes":  {"<a" + strings.Repeat(` b=""`, many) + "/>", sample()},
		"wide line":   {strings.Repeat("0 ", many), sample()},
		"comments":    {strings.Repeat("#\n", many), sample()},
		"exponents":   {tiny.String(), wide},
		"own, listed": {fmt.Sprintf("exactcut-solution 1\nstatus optimal\nvalues %d\n%send\n", variables, &tiny), wide},
	} {
		var packed bytes.Buffer
		w, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
		require.NoError(t, err)
		_, err = w.Write([]byte(c.text))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		_, err = claim.Decode("a.sol", &packed, c.model)
		require.ErrorIs(t, err, textfile.ErrLimit, name)
		require.ErrorContains(t, err, "a.sol", name)
	}
}
