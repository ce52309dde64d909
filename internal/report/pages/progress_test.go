package pages

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/internal/report"
)

func TestAFarFirstBoundDoesNotFlattenTheChart(t *testing.T) {
	best := curve{{X: 2, Y: 120}, {X: 5, Y: 110}, {X: 10, Y: 108}}
	axis := objectiveAxis(curve{{X: 0, Y: -1e6}, {X: 0.1, Y: 95}, {X: 4, Y: 100}, {X: 10, Y: 108}}, best)
	assert.InDelta(t, 95, axis.Min, 2)
	assert.InDelta(t, 120, axis.Max, 2)
	assert.Equal(t, report.Axis{Label: "objective"}, objectiveAxis(curve{{X: 0, Y: 95}, {X: 4, Y: 100}, {X: 10, Y: 108}}, best), "all fits")
}
