package reading

import (
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/rational"
)

const (
	cbc, glpk, highs = dialect.CBC, dialect.GLPK, dialect.HiGHS
	lpSolve, scip    = dialect.LPSolver, dialect.SCIP
)

type options = dialect.Options

func alternative(flag string, apply func(*options), solvers ...dialect.Solver) *dialect.Alternative {
	return &dialect.Alternative{Flag: flag, Apply: apply, Solvers: solvers}
}

// The other readings, with the solvers that take them.
var (
	simplestNumbers = alternative("--numbers simplest", func(o *options) { o.Simplest = true })
	noInfinity      = alternative("--infinity none", func(o *options) { o.NoInfinity = true }, glpk)
	earlyInfinity   = alternative("--infinity 1e20", func(o *options) { o.Infinity = tenTo(20) }, highs, scip)
	zeroLower       = alternative("--negative-upper zero", func(o *options) { o.NegativeUpper = dialect.KeepZero }, glpk, highs, lpSolve, scip)
	freeLower       = alternative("--negative-upper free", func(o *options) { o.NegativeUpper = dialect.FreeLower })

	Maximized    = alternative("--sense max", func(o *options) { o.Sense = dialect.Maximize })
	Minimized    = alternative("--sense min", func(o *options) { o.Sense = dialect.Minimize })
	IgnoredSense = alternative("--sense min", Minimized.Apply, cbc)

	UnboundedIntegers = alternative("--marked-integers unbounded", func(o *options) { o.UnboundedIntegers = true }, lpSolve)
	CappedIntegers    = alternative("--marked-integers capped", func(o *options) { o.CappedIntegers = true }, glpk)
	PlainObjectiveRHS = alternative("--objective-rhs plain", func(o *options) { o.PlainObjectiveRHS = true }, glpk, lpSolve)
	AllSets           = alternative("--sets all", func(o *options) { o.AllSets = true }, highs, lpSolve)
	FirstRepeats      = alternative("--repeats first", func(o *options) { o.FirstRepeats = true }, highs)

	KeptBinaryBounds    = alternative("--binary-bounds keep", func(o *options) { o.BinaryBounds = dialect.KeepBounds }, glpk, highs)
	OpenBinaryBounds    = alternative("--binary-bounds keep", KeptBinaryBounds.Apply, glpk)
	CappedBinaryBounds  = alternative("--binary-bounds cap", func(o *options) { o.BinaryBounds = dialect.CapBounds }, highs)
	LateBinaryBounds    = alternative("--binary-bounds keep", KeptBinaryBounds.Apply, cbc, glpk, highs)
	DroppedBinaryBounds = alternative("--binary-bounds drop", func(o *options) { o.BinaryBounds = dialect.DropBounds })
	SignsInNames        = alternative("--glued-signs name", func(o *options) { o.SignsInNames = true }, cbc)
	KeywordSections     = alternative("--keyword-labels section", func(o *options) { o.KeywordSections = true })
	NoRowConstants      = alternative("--row-constants drop", func(o *options) { o.DropRowConstants = true }, highs)
	NoObjectiveConstant = alternative("--objective-constant drop", func(o *options) { o.DropObjectiveConstant = true }, cbc)
)

// zeros are the sizes up to which solvers drop a coefficient, from the largest down.
var zeros = [...]struct {
	size    rational.Rat
	reading *dialect.Alternative
}{
	{tenTo(-9), zeroUpTo(-9, highs, scip)},
	{tenTo(-12), zeroUpTo(-12, glpk, lpSolve)},
	{tenTo(-14), zeroUpTo(-14, cbc)},
}

func zeroUpTo(exponent int, solvers ...dialect.Solver) *dialect.Alternative {
	return alternative(fmt.Sprintf("--zero 1e%d", exponent), func(o *options) { o.Zero = tenTo(exponent) }, solvers...)
}

func tenTo(exponent int) rational.Rat {
	x, _ := rational.Parse(fmt.Sprintf("1e%d", exponent))
	return x
}

// Allow records that the current line allows another reading.
func (s *Source) Allow(a *dialect.Alternative) {
	if !slices.ContainsFunc(s.alternatives, func(b dialect.Alternative) bool { return b.Flag == a.Flag }) {
		s.alternatives = append(s.alternatives, *a)
		s.alternatives[len(s.alternatives)-1].Line = s.At
	}
}

// Offer is [Source.Allow] with a warning, whose text should name the flag.
func (s *Source) Offer(a *dialect.Alternative, format string, args ...any) {
	s.Allow(a)
	s.Warnf(format, args...)
}

// Coefficient returns x as an entry of the matrix: zero if the options drop it.
func (s *Source) Coefficient(x rational.Rat) rational.Rat {
	const tiny = 1e9 // a smaller denominator rules out the largest of the zeros
	if _, den, small := x.Words(); small && den < tiny && s.Options.Zero.IsZero() || x.IsZero() {
		return x
	}
	size := x.Abs()
	if !s.Options.Zero.IsZero() {
		if size.Cmp(s.Options.Zero) <= 0 {
			return rational.Rat{}
		}
		return x
	}
	for k, zero := range zeros {
		if size.Cmp(zero.size) > 0 {
			break
		}
		if s.Allow(zero.reading); k == 0 && !s.Options.KeepTiny {
			s.Warnf("the coefficient %.6g is kept, though solvers drop one so small; --zero 1e-9 does so as HiGHS does", x.Float64())
		}
	}
	return x
}
