package search

import (
	"iter"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
)

// eager gives the root long enough for errands of each kind.
var eager = plan{final: true, cutRounds: 10, dives: 5, nesting: 1, headStart: 3e6, youngestTree: 1e5}

func TestErrandsAgreeWithEnumeration(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	var trips, turns int
	for seed := range seeds(40) {
		z := []func(*rand.Rand) *puzzle{tangle, mirrored}[seed%2](rand.New(rand.NewPCG(seed, 2)))
		m, want := z.model(t), z.optimum()
		for _, certificate := range []string{"", path} {
			got, st := searchBare(t, m, Options{Threads: 2, Noise: []float64{0, 1e-3}[seed/2%2], NoiseSeed: seed}, eager, certificate)
			requireAnswer(t, want, got)
			if trips += st.foraged.trips; certificate == "" && st.learner != nil && st.learner.heardWork > 0 {
				turns++
			}
		}
	}
	require.Greater(t, trips, 20)
	require.Greater(t, turns, 20)
}

// besideTree solves a root with two threads, lets start make a chore due, and ends the search.
func besideTree(t *testing.T, m *model.Model, options Options, start func(*stage)) (*Result, *stage) {
	t.Helper()
	options.Threads = 2
	st := bareStage(t, m, options, plan{final: true, nesting: 1, without: backjumping | felling})
	defer st.recall()
	final, err := st.solveRoot()
	require.NoError(t, err)
	status := Optimal
	if final == nil {
		st.recall()
		st.foraged = foraging{}
		start(st)
		status, final, err = st.search()
		require.NoError(t, err)
	}
	return st.result(&st.program.Objective, status, final), st
}

func TestConcurrentChoresAgreeWithEnumeration(t *testing.T) {
	var followed, toured, pumped int
	for seed := range seeds(60) {
		z := []func(*rand.Rand) *puzzle{tangle, mirrored}[seed%2](rand.New(rand.NewPCG(seed, 2)))
		m, want, options := z.model(t), z.optimum(), Options{Noise: []float64{0, 1e-3}[seed/2%2], NoiseSeed: seed}
		got, st := besideTree(t, m, options, func(st *stage) { st.sendTour(st.newTour(0, 1, st.root.guide.Clone())) })
		if requireAnswer(t, want, got); len(st.workers) > 0 && st.foraged.searching > 0 {
			followed++
		}
		got, st = besideTree(t, m, options, func(st *stage) { st.excursionCredit = shortestSearch })
		if requireAnswer(t, want, got); st.excursions > 0 {
			toured++
		}
		got, st = besideTree(t, m, options, func(st *stage) { st.work += 10 * shortestPump })
		if requireAnswer(t, want, got); st.pumped > 0 {
			pumped++
		}
	}
	require.Greater(t, followed, 5, "errands that came back to a tree")
	require.Greater(t, toured, 5)
	require.Greater(t, pumped, 5)
}

func TestAWorkerHearsItsNeighboursCuts(t *testing.T) {
	heard := 0
	for seed := range seeds(12) {
		m := network(t, rand.New(rand.NewPCG(seed, 5)))
		st := bareStage(t, m, Options{Threads: 2}, treeOnly)
		if final, err := st.solveRoot(); final != nil || err != nil {
			continue
		}
		st.plant()
		st.deal(st.workers[0], 1)
		require.NoError(t, st.workers[0].run(200, 1e12))
		cuts := st.workers[0].gossip.cuts
		st.handIn(st.workers[0])
		st.handIn(st.workers[1])
		require.Subset(t, st.workers[1].pooled, cuts)
		require.Empty(t, st.workers[0].gossip.lessons)
		heard += len(cuts)
	}
	require.Positive(t, heard)
}

// The checker vouches for the answer.
func TestConcurrentRunsCountAlikeOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var searched int64
	for seed := range uint64(3) {
		m := network(t, rand.New(rand.NewPCG(seed, 5)))
		proven, _ := searchBare(t, m, Options{Threads: 3}, eager, filepath.Join(t.TempDir(), "proof.vipr"))
		var counts []Counts
		for _, cores := range []int{1, 3} {
			runtime.GOMAXPROCS(cores)
			got, st := searchBare(t, m, Options{Threads: 3, Noise: 1e-5 * float64(seed), NoiseSeed: seed}, eager, "")
			require.Equal(t, proven.Objective, got.Objective)
			counts, searched = append(counts, got.Counts), searched+st.foraged.searching
		}
		require.Equal(t, counts[0], counts[1])
	}
	require.Positive(t, searched, "work of errands in neighbourhoods")
}

func TestProvingWorkersDoTheSameWorkOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range seeds(20) {
		m := network(t, rand.New(rand.NewPCG(seed, 5)))
		var works []int64
		for _, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			_, st := searchBare(t, m, Options{Threads: 4, NoCuts: true}, plan{final: true, without: felling | backjumping}, path)
			_, work := st.totals()
			works = append(works, work)
		}
		require.Equal(t, works[0], works[1], "seed %d", seed)
	}
}

func TestNoTurnOfTheLearnerOutlastsTheRoot(t *testing.T) {
	m := tangle(rand.New(rand.NewPCG(0, 2))).model(t)
	start := func() *stage {
		s := &solver{ctx: t.Context(), cancel: func(error) {}, model: m, options: Options{Threads: 2}, ledger: &ledger{}, plan: eager}
		return s.newStage(program.FromModel(m, nil))
	}
	st := start()
	st.accompany()
	require.NotNil(t, st.away)
	st.halt(errDetoured)
	require.Nil(t, st.away)
	require.Positive(t, st.learner.heardWork)

	st = start()
	st.plant()
	st.accompany() // as the root does when it is revisited
	require.Nil(t, st.away)
	require.Positive(t, st.learner.heardWork)
}

func TestTheLargestNodeLimitIsNoLimit(t *testing.T) {
	m := network(t, rand.New(rand.NewPCG(0, 5)))
	want, _ := searchBare(t, m, Options{Threads: 2}, treeOnly, "")
	got, _ := searchBare(t, m, Options{Threads: 2, NodeLimit: math.MaxInt64}, treeOnly, "")
	require.Positive(t, got.Nodes)
	require.Equal(t, want.State, got.State)
}

// A coroutine of a locked thread crashes the program if another thread resumes it.
func TestPausesStayOnTheCallersThread(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	pauses := 0
	resume, stop := iter.Pull(func(yield func(int) bool) {
		for yield(pauses + 1) {
		}
	})
	defer stop()
	for seed := range uint64(16) {
		pause := func(Turn) Advice { pauses, _ = resume(); return Advice{} }
		searchBare(t, network(t, rand.New(rand.NewPCG(seed, 5))), Options{Threads: 4, Pause: pause}, treeOnly, "")
	}
	require.Greater(t, pauses, 8)
}
