package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/file/shard"
	"github.com/exactcut/exactcut/model"
)

// mostRuns bounds a sweep, whose records are held in memory.
const mostRuns = 2_000_000

// Model is a model with the name that its records carry.
type Model struct {
	Name  string
	Model *model.Model
}

// Plan is a sweep: a run for each model, twin, ε1 and ε2.
type Plan struct {
	Models []Model
	// Twins are the variants to try. Their Eps1 and Eps2 are replaced by those of
	// the grid; the run that comes nearest to them keeps some [crosscheck.Sample]s.
	Twins      []crosscheck.Options
	Eps1, Eps2 []float64

	// Shard, from 1 to Shards, picks one part of the runs. Zeros mean all of them.
	Shard, Shards int
	// Threads is the number of runs at once. Zero means one.
	Threads int
	// File, if set, has each record appended to it. Runs that it already holds are
	// not made again.
	File string
	// Progress, if set, is called before the first run and after each, by one
	// goroutine at once.
	Progress func(done, total int)
}

// job is a run to be made. Its record is complete but for the report.
type job struct {
	record    Record
	options   crosscheck.Options
	reference *crosscheck.Reference
}

func (p *Plan) size() float64 {
	return float64(len(p.Models)) * float64(len(p.Twins)) * float64(len(p.Eps1)) * float64(len(p.Eps2))
}

// validate finds what would fail hours into the sweep.
func (p *Plan) validate() error {
	switch whole := p.Shard == 0 && p.Shards == 0; {
	case p.size() == 0:
		return errors.New("a sweep needs a model, a twin and a value of each ε")
	case p.size() > mostRuns:
		return fmt.Errorf("the sweep has %.0f runs, but at most %d fit in one; split its models or its grid", p.size(), mostRuns)
	case !whole && (p.Shard < 1 || p.Shard > p.Shards):
		return fmt.Errorf("there is no shard %d of %d", p.Shard, p.Shards)
	}
	for _, twin := range p.Twins {
		for _, eps := range slices.Concat(p.Eps1, p.Eps2) {
			twin.Eps1, twin.Eps2 = eps, eps
			if err := twin.Validate(); err != nil {
				return err
			}
		}
		for _, m := range p.Models {
			err := m.Model.Validate()
			if err == nil {
				err = m.Model.RequireLinear("sweep")
			}
			if twin.Rounds.Count == 0 {
				_, err = cuts.Prepare(m.Model, twin.Cuts)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", m.Name, err)
			}
		}
	}
	return nil
}

// jobs lists the runs of this shard. They are dealt in a fixed shuffled order:
// dealt in turn, a lost shard could take whole lines of the grid with it, and
// leave no gap to be noticed.
func (p *Plan) jobs() ([]job, error) {
	var jobs []job
	digests, listed := map[string]string{}, map[key]bool{}
	for _, m := range p.Models {
		id := digest(m.Model)
		if other, seen := digests[m.Name]; seen && other != id {
			return nil, fmt.Errorf("two different models are called %s", m.Name)
		}
		digests[m.Name] = id
		reference := crosscheck.NewReference(m.Model)
		for _, twin := range p.Twins {
			for _, j := range p.grid(twin) {
				j.record.Model, j.record.Digest, j.reference = m.Name, id, reference
				if !listed[j.record.key()] {
					listed[j.record.key()], jobs = true, append(jobs, j)
				}
			}
		}
	}
	distinct := func(values []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(values)))) }
	extent := Extent{Models: len(digests), Eps1: distinct(p.Eps1), Eps2: distinct(p.Eps2)}
	part, order := shard.Shard{K: p.Shard, N: p.Shards}, rand.New(rand.NewPCG(1, 1)).Perm(len(jobs))
	owned := jobs[:0]
	for k := range jobs {
		if jobs[k].record.Grid = extent; part.Owns(order[k]) {
			owned = append(owned, jobs[k])
		}
	}
	return owned, nil
}

func (p *Plan) grid(twin crosscheck.Options) []job {
	sampled1, sampled2 := nearest(p.Eps1, twin.Eps1), nearest(p.Eps2, twin.Eps2)
	var jobs []job
	for _, twin.Eps1 = range p.Eps1 {
		for _, twin.Eps2 = range p.Eps2 {
			twin.Samples = twin.Eps1 == sampled1 && twin.Eps2 == sampled2
			jobs = append(jobs, job{record: recordOf(twin), options: twin})
		}
	}
	return jobs
}

// nearest returns the value whose binary exponent is closest to that of target.
func nearest(values []float64, target float64) float64 {
	exponent := func(x float64) float64 { return math.Logb(max(x, math.SmallestNonzeroFloat64)) }
	return slices.MinFunc(values, func(a, b float64) int {
		return cmp.Compare(math.Abs(exponent(a)-exponent(target)), math.Abs(exponent(b)-exponent(target)))
	})
}
