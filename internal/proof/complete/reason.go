package complete

import (
	"errors"
	"fmt"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// reason is what a step says of its multipliers.
type reason struct {
	weak bool
	rows []int
	// weights belong to the last of the rows.
	weights []rational.Rat
}

// parseReason reads "incomplete i..." or "weak { n (L|U variable i bound)... } p (i weight)...".
func parseReason(text string) (r reason, err error) {
	words := strings.Fields(strings.ReplaceAll(text, "{", " { "))
	take := func() (word string) {
		if len(words) > 0 {
			word, words = words[0], words[1:]
		}
		return word
	}
	number := func() rational.Rat {
		x, fault := rational.Parse(take())
		if err == nil && fault != nil {
			err = fmt.Errorf("its reason is malformed: %w", fault)
		}
		return x
	}
	natural := func() int {
		n, den, small := number().Words()
		if err == nil && (!small || den != 1 || n < 0 || n != int64(int32(n))) {
			err = errors.New("its reason has a count or an index that is no natural number")
		}
		return int(n)
	}
	if r.weak = take() == "weak"; !r.weak {
		for len(words) > 0 && err == nil {
			r.rows = append(r.rows, natural())
		}
		return r, err
	}
	opened := take() == "{"
	for n := natural(); n > 0 && err == nil; n-- {
		_, _ = take(), take() // the cited row itself says which bound of which variable it is
		r.rows = append(r.rows, natural())
		take()
	}
	closed := take() == "}"
	for n := natural(); n > 0 && err == nil; n-- {
		r.rows, r.weights = append(r.rows, natural()), append(r.weights, number())
	}
	if err == nil && (!opened || !closed || len(words) > 0) {
		err = errors.New("its reason does not have the entries that it announces")
	}
	return r, err
}
