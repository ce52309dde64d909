package reading_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model/internal/reading"
)

func TestNamesAgreeWithAMap(t *testing.T) {
	var names reading.Names
	want := map[string]int{}
	for k := range 20_000 {
		name := strings.Repeat("x", 1+k%17) + strconv.Itoa(k%301)
		if _, seen := want[name]; !seen {
			require.False(t, names.Has([]byte(name)))
			want[name] = len(want)
		}
		number, _ := names.Add([]byte(name))
		require.Equal(t, want[name], number)
		require.Equal(t, name, names.Name(number))
		require.Equal(t, 2, names.Warm([]byte("c: + 2 "+name), []byte("an_unknown_long_name <= 1")))
	}
}
