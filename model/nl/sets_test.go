package nl_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/nl"
)

func TestSuffixesMakeSets(t *testing.T) {
	const suffixes = "S0 4 sosno\n0 -3\n1 7\n2 -3\n3 7\nS4 4 ref\n0 2.5\n1 1\n2 1.5\n3 2\n"
	m, err := nl.Read("f", strings.NewReader(string(content(t, samples[0]))+suffixes), dialect.Options{})
	require.NoError(t, err)
	assert.Equal(t, []model.Set{{Type: 2, Vars: []int{2, 0}}, {Type: 1, Vars: []int{1, 3}}}, m.Sets)
}
