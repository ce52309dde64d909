package heuristic

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
)

// The pump rounds the relaxation's point, and asks the relaxation for its nearest point
// to that (Fischetti, Glover and Lodi, 2005). Unlike a dive, it commits to nothing. A
// column that stays fractional pulls harder each time, which breaks cycles (Geißler,
// Morsi, Schewe and Schmidt, 2017).

const (
	// fading is the factor on the program's own costs from one stroke to the next.
	fading = 0.7
	// Rounding turns within blur of a half, and pulls differ by up to jitter.
	blur   = 0.15
	jitter = 0.1
)

// Pumping is the place of the pump between its turns.
type Pumping struct {
	lp    *relaxation.LP
	pulls [][2]float64 // by column, towards each end
	// weight is that of the program's costs.
	weight float64
}

// NewPumping starts from a copy of lp.
func (s *Scout) NewPumping(lp *relaxation.LP) *Pumping {
	return &Pumping{lp.Clone(), make([][2]float64, len(s.program.Columns)), 1}
}

// Pump goes on from p for about the work allowed. It returns where to go on, or nil if it
// must start again, and the number of its strokes.
func (s *Scout) Pump(p *Pumping, allowance int64) (rest *Pumping, strokes int) {
	lp := p.lp
	limit, charged := s.Work+allowance, lp.Work()
	// The work is charged as it goes, since another thread may be waiting to know it.
	stop := func() bool {
		s.Work, charged = s.Work+lp.Work()-charged, lp.Work()
		return s.Work > limit || s.host.Stopped()
	}
	defer stop()
	for ; ; strokes++ {
		status := lp.Solve(simplex.Limits{Stop: stop})
		if stop() {
			return p, strokes
		}
		if status != simplex.Optimal {
			break
		}
		if s.fractions = lp.Fractions(s.fractions, s.box); len(s.fractions) == 0 {
			s.host.Offer(lp.Point())
			break
		}
		s.stroke(p)
	}
	return nil, strokes + 1
}

// stroke sets the costs that draw the point towards its rounding.
func (s *Scout) stroke(p *Pumping) {
	cost := s.program.Cost
	s.point = append(s.point[:0], p.lp.Point()...)
	// Only a bound can draw a column. One that rounds to none gets a new one, once the others are whole.
	if !slices.ContainsFunc(s.fractions, p.isNearBound) {
		f := s.fractions[s.random.IntN(len(s.fractions))]
		p.lp.SetBounds(int(f.Column), math.Round(f.Value), math.Round(f.Value))
	}
	costs, squares := make([]float64, len(s.point)), 0.0
	p.weight *= fading
	for k, j := range cost.Index {
		costs[j], squares = p.weight*cost.Value[k], squares+cost.Value[k]*cost.Value[k]
	}
	unit := 1.0
	if squares > 0 {
		unit = math.Sqrt(squares / float64(len(s.integers)))
	}
	for _, j := range s.integers {
		low, high := p.lp.Bounds(int(j))
		if target := math.Round(s.point[j] + blur*(2*s.random.Float64()-1)); target <= low || target >= high {
			end := program.EndOf(target > low)
			p.pulls[j][end] += math.Abs(s.point[j] - target)
			costs[j] += unit * end.Sign() * (1 + p.pulls[j][end]) * (1 + jitter*s.random.Float64())
		}
	}
	for j, c := range costs {
		p.lp.SetCost(j, c)
	}
	// Without a basis the dual method starts at the rounding itself, and has few rows to mend.
	p.lp.SetBasis(nil)
	s.Work += 30 * int64(len(costs))
}

func (p *Pumping) isNearBound(f relaxation.Fraction) bool {
	low, high := p.lp.Bounds(int(f.Column))
	return f.Value < low+0.5 || f.Value > high-0.5
}
