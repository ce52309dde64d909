package solfile

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/rational"
)

func sample(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.sol")
	require.NoError(t, err)
	return text
}

func TestVersionOneOpensAndIsWrittenBack(t *testing.T) {
	text := sample(t)
	assert.True(t, Matches(text))
	s, err := Read("a.sol", bytes.NewReader(text))
	require.NoError(t, err)
	assert.Equal(t, "optimal", s.Status)
	assert.Equal(t, "141/5", s.Objective.String())
	assert.Equal(t, []Entry{{"x", rational.Int(3), 6}, {"unit cost", rational.New(-1, 5), 7}, {"end", rational.Int(0), 8}}, s.Values)
	assert.Equal(t, "débit", s.Duals[0].Name)
	assert.Nil(t, s.Ray)

	var again bytes.Buffer
	require.NoError(t, s.Write(&again))
	assert.Equal(t, string(text), again.String())
}

func TestEveryTruncationIsRefused(t *testing.T) {
	text := bytes.TrimSpace(sample(t))
	for n := range text {
		_, err := Read("a.sol", bytes.NewReader(text[:n]))
		assert.Error(t, err, "%q", text[:n])
	}
}

func TestFaultsNameTheLine(t *testing.T) {
	const head = "exactcut-solution 1\nstatus limit\n"
	for text, want := range map[string]string{
		"exactcut-solution 2\n":              "a.sol:1: this release reads solution files up to version 1",
		"exactcut-solution 1\nend\n":         "a.sol:2: the file states no status",
		head + "values 1\nx one\nend\n":      `a.sol:4: the value of "x"`,
		head + "values 1\nx 1\ny 2\nend\n":   `a.sol:5: unknown keyword "y"`,
		head + "values 1000000000000\nend\n": `a.sol:4: "end" has no value`,
		head + "status optimal\nend\n":       `a.sol:3: "status" stands twice`,
		head + "end\nx 1\n":                  `a.sol:4: text follows "end"`,
	} {
		_, err := Read("a.sol", strings.NewReader(text))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := Read("a.sol", bytes.NewReader(text))
		if err != nil {
			return
		}
		var first, second bytes.Buffer
		require.NoError(t, s.Write(&first))
		s, err = Read("a.sol", bytes.NewReader(first.Bytes()))
		require.NoError(t, err)
		require.NoError(t, s.Write(&second))
		assert.Equal(t, first.String(), second.String())
	})
}
