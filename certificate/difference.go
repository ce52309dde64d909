package certificate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// This file only words a rejection that match.go has decided.

// describe says how the model and the certificate differ on a left side. If the
// certificate lacks a row of the model and has one much like it, that is a coefficient.
func (c *comparison) describe(differing *condition, all []condition) error {
	if i := differing.row[inModel] - 1; i >= 0 && differing.row[inCertificate] == 0 {
		if near := c.nearestRow(i, all); near.shared > 0 {
			return fmt.Errorf("row %s gives %s the coefficient %s in the model and %s in the certificate (its row %s)",
				c.model.RowName(i), c.model.VarName(near.variable), brief(near.want), brief(near.got), shorten(near.name))
		}
	}
	scale := differing.lead.Inv()
	return fmt.Errorf("%s is %s in the model and %s in the certificate",
		differing.name, differing.sides[inModel].over(scale), differing.sides[inCertificate].over(scale))
}

// likeness compares a row of the certificate with one of the model.
type likeness struct {
	name      string
	shared    int // coefficients that agree, and more for the same name
	variable  int // the first whose coefficients do not
	want, got rational.Rat
}

// nearestRow searches the certificate's rows that the model lacks for one like row i.
func (c *comparison) nearestRow(i int, all []condition) (best likeness) {
	want := coefficients(c.model.Rows[i].Terms)
	for _, item := range all {
		k := item.row[inCertificate] - 1
		if k < 0 || item.row[inModel] > 0 {
			continue
		}
		terms, _ := c.translate(c.rows.at(int32(k)).lhs)
		near := compareTerms(want, coefficients(terms))
		near.name = c.rowNames[k]
		if strings.TrimSuffix(strings.TrimSuffix(near.name, ".lower"), ".upper") == c.model.RowName(i) {
			near.shared += len(want) + 1
		} else if len(terms) == 1 || 2*near.shared < len(want) {
			continue
		}
		if near.shared > best.shared && !near.want.Equal(near.got) {
			best = near
		}
	}
	return best
}

func coefficients(terms []model.Term) map[int]rational.Rat {
	byVar := make(map[int]rational.Rat, len(terms))
	for _, t := range terms {
		byVar[t.Var] = t.Coef
	}
	return byVar
}

// compareTerms scales got by the ratio that most of its coefficients have to
// those of want, or by 1 if that does as well.
func compareTerms(want, got map[int]rational.Rat) (near likeness) {
	scale, votes := rational.Int(1), map[string]int{}
	vars := slices.Sorted(maps.Keys(got))
	for _, j := range vars {
		if ratio := want[j].Quo(got[j]); !ratio.IsZero() {
			key := ratio.String()
			if votes[key]++; votes[key] > near.shared || votes[key] == near.shared && key == "1" {
				scale, near.shared = ratio, votes[key]
			}
		}
	}
	if near.shared == 0 {
		vars = vars[:min(1, len(vars))] // any variable of got will do, and want may be long
	} else {
		vars = append(vars, slices.Sorted(maps.Keys(want))...)
	}
	for _, j := range vars {
		if near.variable, near.want, near.got = j, want[j], got[j].Mul(scale); !near.want.Equal(near.got) {
			break
		}
	}
	return near
}
