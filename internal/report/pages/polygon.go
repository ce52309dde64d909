package pages

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// vertex is a point of the plane. The geometry is exact, because the models worth
// drawing are often those whose shape rounding would change.
type vertex [2]rational.Rat

// halfPlane is the set where normal·x + offset ≥ 0.
type halfPlane struct {
	normal vertex
	offset rational.Rat
}

func (h halfPlane) at(v vertex) rational.Rat {
	return h.normal[0].Mul(v[0]).Add(h.normal[1].Mul(v[1])).Add(h.offset)
}

func (h halfPlane) flipped() halfPlane {
	return halfPlane{vertex{h.normal[0].Neg(), h.normal[1].Neg()}, h.offset.Neg()}
}

// sidesOf returns a half-plane for each finite side of a row.
func sidesOf(r model.Row) (planes []halfPlane) {
	var normal vertex
	for _, t := range r.Terms {
		normal[t.Var] = t.Coef
	}
	if r.Lower.Finite {
		planes = append(planes, halfPlane{normal, r.Lower.Value.Neg()})
	}
	if r.Upper.Finite {
		planes = append(planes, halfPlane{normal, r.Upper.Value.Neg()}.flipped())
	}
	return planes
}

// halfPlanes returns the bounds and rows of a model of two variables.
func halfPlanes(m *model.Model) (planes []halfPlane) {
	for j, v := range m.Vars {
		alone := []model.Term{{Var: j, Coef: rational.Int(1)}}
		planes = append(planes, sidesOf(model.Row{Terms: alone, Lower: v.Lower, Upper: v.Upper})...)
	}
	for _, r := range m.Rows {
		planes = append(planes, sidesOf(r)...)
	}
	return planes
}

func unit(axis int) (v vertex) {
	v[axis] = rational.Int(1)
	return v
}

// polygon is convex. It may be a segment, a point or empty.
type polygon []vertex

func rectangle(low, high vertex) polygon {
	return polygon{low, {high[0], low[1]}, high, {low[0], high[1]}}
}

// within returns the part of p inside all the half-planes, by the method of
// Sutherland and Hodgman.
func (p polygon) within(planes ...halfPlane) polygon {
	for _, h := range planes {
		var kept polygon
		for k, a := range p {
			b := p[(k+1)%len(p)]
			atA, atB := h.at(a), h.at(b)
			if atA.Sign() >= 0 {
				kept = append(kept, a)
			}
			if atA.Sign()*atB.Sign() < 0 {
				share := atA.Quo(atA.Sub(atB))
				kept = append(kept, vertex{a[0].Add(b[0].Sub(a[0]).Mul(share)), a[1].Add(b[1].Sub(a[1]).Mul(share))})
			}
		}
		p = kept
	}
	return p
}

// along returns the part of p on the edge of h.
func (p polygon) along(h halfPlane) polygon {
	if h.normal[0].IsZero() && h.normal[1].IsZero() {
		return nil
	}
	return p.within(h, h.flipped())
}

// extent returns the corners of the least rectangle around points, which must
// not be empty.
func extent(points []vertex) (low, high vertex) {
	low, high = points[0], points[0]
	for _, v := range points {
		for axis := range v {
			if v[axis].Cmp(low[axis]) < 0 {
				low[axis] = v[axis]
			}
			if v[axis].Cmp(high[axis]) > 0 {
				high[axis] = v[axis]
			}
		}
	}
	return low, high
}
