package search

import "github.com/exactcut/exactcut/rational"

// Turn is what the search knows when it pauses.
type Turn struct {
	State
	// Work is the counted work so far, in units near a nanosecond.
	Work int64
}

// Advice is what comes back from a pause.
type Advice struct {
	// Point becomes the incumbent if it is feasible and better.
	Point []rational.Rat
	// Stop ends the run with status Detoured.
	Stop bool
}

// firstPause is work so small that nothing else would have been faster.
const firstPause = 2e6

// pause gives the caller a turn each time the work has doubled, and reports whether it ends the run.
func (st *stage) pause() bool {
	_, work := st.totals()
	if st.options.Pause == nil || work < max(firstPause, 2*st.paused) || st.Stopped() {
		return false
	}
	st.paused = work
	advice := st.options.Pause(Turn{st.state(), work})
	st.suggest(&st.program.Objective, advice.Point)
	return advice.Stop
}
