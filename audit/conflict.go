package audit

import (
	"context"

	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/model"
)

// findConflict returns nil if the linear relaxation of m is feasible, or if ctx
// ends before that is known.
func findConflict(ctx context.Context, m *model.Model) *Conflict {
	c := explain.LinearConflict(ctx, m)
	if c == nil {
		return nil
	}
	return &Conflict{Rows: c.Rows(), Bounds: c.Bounds(), Irreducible: c.Irreducible}
}
