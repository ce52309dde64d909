package effort_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/internal/mip/effort"
)

func TestTaskGoesOnWhereItsTurnEnded(t *testing.T) {
	steps := 0
	task := effort.Start(t.Context(), func(m *effort.Meter) {
		for range 10 {
			m.Spend(10)
			steps++
		}
		m.Await(50)
	})
	defer task.Close()
	for _, turn := range []struct {
		work  int64
		steps int
		ended bool
	}{{35, 3, false}, {4, 3, false}, {1, 4, false}, {100, 10, false}, {10, 10, true}} {
		task.Run(turn.work)
		assert.Equal(t, turn.steps, steps)
		assert.Equal(t, turn.ended, task.Ended())
	}
}

func TestEndlessMethodIsStopped(t *testing.T) {
	endless := func(m *effort.Meter) {
		for {
			m.Spend(1000)
		}
	}
	assert.False(t, effort.Within(t.Context(), 1e6, endless))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	assert.False(t, effort.Within(cancelled, 1<<62, endless))
}

func TestPanicReachesTheCaller(t *testing.T) {
	assert.PanicsWithValue(t, "fault", func() { effort.Within(t.Context(), 1, func(*effort.Meter) { panic("fault") }) })
}
