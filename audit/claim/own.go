package claim

import (
	"strings"

	"github.com/exactcut/exactcut/internal/file/solfile"
)

// readOwn reads a file of exactcut solve --solution, whose numbers are exact.
func readOwn(r *reader) error {
	s, err := solfile.Read(r.file, strings.NewReader(r.text))
	if err != nil {
		return err
	}
	r.claim.Format = "exactcut"
	if err := r.setStatus(s.Status); err != nil || !r.claim.Status.HasPoint() {
		return err
	}
	if s.Values == nil {
		return r.withoutPoint()
	}
	if s.Objective != nil {
		r.objective = &numeral{value: *s.Objective}
	}
	for _, e := range s.Values {
		r.at = e.Line
		j, err := r.variable(e.Name)
		if err == nil {
			err = r.store(j, numeral{value: e.Value})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
