package domain

import "github.com/exactcut/exactcut/model"

// Exact returns the bound as a rational.
func (c *Change) Exact() model.Bound { return c.exact() }
