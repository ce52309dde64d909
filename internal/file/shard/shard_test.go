package shard

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryJobHasOneOwner(t *testing.T) {
	for n := 1; n <= 5; n++ {
		for job := range 20 {
			owners := 0
			for k := 1; k <= n; k++ {
				s, err := Parse(fmt.Sprintf("%d/%d", k, n))
				require.NoError(t, err)
				if s.Owns(job) {
					owners++
				}
			}
			assert.Equal(t, 1, owners)
			assert.True(t, Shard{}.Owns(job))
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "1", "0/2", "3/2", "1/0", "-1/2", "a/b", "1/2/3"} {
		_, err := Parse(text)
		assert.Error(t, err, text)
	}
}
