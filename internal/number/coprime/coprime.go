// Package coprime scales rows and rays to integers without a common factor.
package coprime

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Content returns the greatest number of which all the coefficients are integer
// multiples, or 0 if they are all 0.
func Content(terms []model.Term) rational.Rat {
	var unit rational.Rat
	for _, t := range terms {
		unit = rational.GCD(unit, t.Coef)
	}
	return unit
}

// Ray returns the shortest integer vector in the direction of ray, which is not zero.
func Ray(ray []rational.Rat) []rational.Rat {
	var unit rational.Rat
	for _, step := range ray {
		unit = rational.GCD(unit, step)
	}
	scaled := make([]rational.Rat, len(ray))
	for j, step := range ray {
		scaled[j] = step.Quo(unit)
	}
	return scaled
}
