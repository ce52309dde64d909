package lp_test

import (
	"testing"

	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/lp"
	"github.com/exactcut/exactcut/rational"
)

// rows puts its text on line 3, after an objective in x and y.
func rows(text string) string { return "min x + y|st|" + text + "|end" }

// bounds puts its text on line 4.
func bounds(text string) string { return rows("bounds|" + text) }

func withRows(want string) string { return "min 1x 1y; " + want + "; x[0,] y[0,]" }

func TestWritersDialects(t *testing.T) {
	const want = "max 3x 2y; c[,4] 1x 1y; x[0,3]int y[,]"
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "CPLEX", Want: want, Text: `\ENCODING=ISO-8859-1|Maximize| obj: 3 x + 2 y|Subject To| c: x + y <= 4|Bounds| 0 <= x <= 3|  y Free|Generals| x |End`},
		{Name: "HiGHS", Want: want, Text: "max| obj: +3 x +2 y |st| c: +1 x +1 y <= +4|bounds| x <= 3| y free|bin|gen| x|semi|end"},
		{Name: "Pyomo", Want: want, Text: `\* Source Pyomo model name=m *\||max |o:|+3 x|+2 y||s.t.||c:|+1 x|+1 y|<= 4||bounds|   0 <= x <= 3|   -inf <= y <= +inf|general|  x|end`},
		{Name: "JuMP", Want: want, Text: "maximize|obj: 3 x + 2 y|subject to|c: 1 x + 1 y <= 4|Bounds|0 <= x <= 3|y free|General|x|End"},
		{Name: "QSopt", Want: want, Text: "Problem| m-1|Maximize| obj: 3 x + 4/2 y|Subject To| c: x + y <= 4|Bounds| x <= 3| y free|Integer| x|End"},
		{Name: "compact", Sloppy: true, Want: want, Text: "MAXIMISE 3x+2y|SUCH  THAT c:x+y=<4|BOUND 3>=x y>=-INFINITY|INTEGERS x|END"},
		{Name: "colons after headers", Sloppy: true, Want: want, Text: "Maximize:|3x+2y|Subject to:|c: x+y<4|Bounds:|x<=3|y free|Integer:|x|End"},
		{Name: "subscripts", Text: "min Buy[milk] - f[a-b,-1] + g(1,_2) + é|end", Want: "min 1Buy[milk] -1f[a-b,-1] 1g(1,_2) 1é; Buy[milk][0,] f[a-b,-1][0,] g(1,_2)[0,] é[0,]"},
		{Name: "no objective", Text: "st|x >= 1|end", Want: "min; r1[1,] 1x; x[0,]"},
		{Name: "constants in the objective", Sloppy: true, Text: "min|2 + x - 0.5|st|end", Want: "min 1x +3/2; x[0,]"},
		{Name: "no End", Text: "min x", Want: "min 1x; x[0,]", Warning: "1: the file ends without End"},
		{Name: "sense option", Text: "min x|end", Options: dialect.Options{Sense: dialect.Maximize}, Want: "max 1x; x[0,]"},
	})
}

func TestRows(t *testing.T) {
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "operators", Text: rows("x => 1|x > 2|x == 3|x <-4"), Want: withRows("r1[1,] 1x; r2[2,] 1x; r3[3,3] 1x; r4[,-4] 1x")},
		{Name: "ranges", Sloppy: true, Text: rows("a: -1 <= x + y + 1 <= 5|b: 7 >= x|- y >= 2"), Want: withRows("a[-2,4] 1x 1y; b[2,7] 1x -1y")},
		{Name: "constants on both sides", Sloppy: true, Text: rows("3 + x >= 5 - 1|6 >= x + y"), Want: withRows("r1[1,] 1x; r2[,6] 1x 1y")},
		{Name: "variables on both sides", Sloppy: true, Text: rows("x + 1 <= 2 y + 4"), Want: withRows("r1[,3] 1x -2y")},
		{Name: "a sign opens the next row", Text: rows("x >= 1|- y >= -2|y <= 3|x <= 4"), Want: withRows("r1[1,] 1x; r2[-2,] -1y; r3[,3] 1y; r4[,4] 1x")},
		{Name: "two labelled rows on a line", Text: rows("a: x >= 1 b: y >= 2"), Want: withRows("a[1,] 1x; b[2,] 1y")},
		{Name: "repeated terms", Text: rows("y + x + 2 x - y >= 1"), Want: withRows("r1[1,] 3x")},
		{Name: "runs of signs", Sloppy: true, Text: rows("+ -2 x - - y >= - 1"), Want: withRows("r1[-1,] -2x 1y")},
		{Name: "exact numbers", Sloppy: true, Text: rows("0.1 x + 1/3y + 2 / 3 * y >= 1.e-2"), Want: withRows("r1[1/100,] 1/10x 1y")},
		{Name: "D exponents", Sloppy: true, Text: rows("1.5D2 x >= 1D-1"), Want: withRows("r1[1/10,] 150x")},
		{Name: "signed D exponent", Sloppy: true, Text: rows("1.5D+2 x >= 1"), Want: withRows("r1[1,] 150x"), Warning: `3: "1.5D+2" is read as one number`},
		{Name: "d and e as variables", Sloppy: true, Text: "min 2d1 + 3e + 4 e1|end", Want: "min 2d1 3e 4e1; d1[0,] e[0,] e1[0,]"},
		{Name: "exponent or variable", Sloppy: true, Text: "min e1 + 2e1|end", Want: "min 1e1 +20; e1[0,]", Warning: "1: a constant with an exponent"},
		{Name: "empty rows", Sloppy: true, Text: rows("a: >= 1|b: 0 x <= 2|1: 0 = 3"), Want: withRows("a[1,]; b[,2]; 1[3,3]")},
		{Name: "infinite sides", Text: rows("x >= -inf|y <= 1e30"), Want: withRows("r1[,] 1x; r2[,] 1y")},
		{Name: "lazy rows", Sloppy: true, Text: rows("Lazy Constraints|x >= 1"), Want: withRows("r1[1,] 1x")},
		{Name: "degree of laziness", Sloppy: true, Text: rows("Lazy Constraints 2|x >= 1"), Want: withRows("r1[1,] 1x")},
		{Name: "user cuts", Sloppy: true, Text: rows("User Cuts|x >= 1"), Want: withRows("r1[1,] 1x"), Warning: "4: user cuts are kept"},
		{Name: "keywords as labels", Text: rows("end: x >= 1|bounds: y >= 2|max:|x <= 3"), Want: withRows("end[1,] 1x; bounds[2,] 1y; max[,3] 1x")},
		{Name: "a keyword names the objective", Text: "min|general:|+1 x|end", Want: "min 1x; x[0,]"},
		{Name: "keywords as variables", Sloppy: true, Text: "min gen +|bin|st|gen + bin >= 1|bin <= 4|bounds|gen free|end", Want: "min 1gen 1bin; r1[1,] 1gen 1bin; r2[,4] 1bin; gen[,] bin[0,]"},
		{Name: "a keyword in a list", Sloppy: true, Text: "min bin + x|general| bin| x|end", Want: "min 1bin 1x; bin[0,]int x[0,]int", Warning: `3: "bin" is both`},
		{Name: "division", Text: "min x/2|end", Want: "min 1x/2; x/2[0,]", Warning: `1: "x/2" is read as one name`},
	})
}

func TestBounds(t *testing.T) {
	const zeros25, zeros30 = "0000000000000000000000000", "000000000000000000000000000000"
	with := func(want string) string { return "min 1x 1y; " + want }
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "all forms", Text: bounds("-1 <= x|x <= 1/2|y = -3"), Want: with("x[-1,1/2] y[-3,-3]")},
		{Name: "the last wins", Text: bounds("x <= 1|x <= 2"), Want: with("x[0,2] y[0,]"), Warning: `5: this upper bound of "x" replaces the one on line 4`},
		{Name: "negative upper", Text: bounds("x <= -1"), Want: with("x[0,-1] y[0,]"), Warning: `4: "x" has a negative upper bound`},
		{Name: "negative upper freed", Text: bounds("x <= -1"), Options: dialect.Options{NegativeUpper: dialect.FreeLower}, Want: with("x[,-1] y[0,]")},
		{Name: "1e30", Text: bounds("-1e30 <= x <= 1e+30"), Want: with("x[,] y[0,]")},
		{Name: "1e100", Text: bounds("x <= 1e100"), Want: with("x[0,] y[0,]"), Warning: "4: the bound 1e100 is taken for infinity"},
		{Name: "1e25", Text: bounds("x <= 1e25"), Want: with("x[0,1" + zeros25 + "] y[0,]"), Warning: "4: 1e25 is kept"},
		{Name: "1e30 in full", Text: bounds("x <= 1" + zeros30), Want: with("x[0,1" + zeros30 + "] y[0,]"), Warning: "4: 1e30 is kept"},
		{Name: "a huge side", Text: rows("x <= 1e55"), Want: withRows("r1[,1" + zeros25 + zeros30 + "] 1x"), Warning: "3: 1e55 is kept"},
		{Name: "own infinity", Text: bounds("x <= 1e9|y <= 99"), Options: dialect.Options{Infinity: rational.Int(100)}, Want: with("x[0,] y[0,99]")},
		{Name: "no infinity", Text: bounds("x <= 1e30"), Options: dialect.Options{NoInfinity: true}, Want: with("x[0,1" + zeros30 + "] y[0,]")},
		{Name: "binary", Text: bounds("x free|y <= 7|binary|x y"), Want: with("x[0,1]int y[0,1]int"), Warning: `4: the binary variable "x" is confined`},
		{Name: "fixed binary", Text: bounds("x = 1|binary|x"), Want: with("x[1,1]int y[0,]"), Warning: `6: the binary variable "x" keeps`},
		{Name: "misspelt name", Text: bounds("general|X"), Want: with("x[0,] y[0,] X[0,]int"), Warning: `5: the variable "X" is in neither`},
	})
}

func TestReadingsThatSolversDifferOn(t *testing.T) {
	type options = dialect.Options
	with := func(want string) string { return "min 1x 1y; " + want }
	const wide, labelled, glued = "-3 <= x <= 4|binary|x", "c: y >= 0|bound:|x >= -4", "min a-b + x_1-2|end"
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "block comments", Text: "/* a|b */ min x/* c */+ y|st /* d|end|*/ c: x >= /**/ 1|/* */ end", Want: withRows("c[1,] 1x")},
		{Name: "open comment", Text: rows("/* x"), Error: "3: the comment that opens here never closes"},
		{Name: "bounds on a line", Text: bounds("1 <= x <= 3 -1/2 <= y <= 2 -inf <= x"), Want: with("x[,3] y[-1/2,2]"), Warning: "4: this lower bound"},
		{Name: "a sum in a bound", Text: bounds("x <= 3 - y <= 2"), Error: "4: expected the end of the bound"},
		{Name: "Xpress", Text: "min x + y|subject|x >= 1|delayed rows|y >= 2|gens|x|bins|y|end", Sloppy: true, Want: with("r1[1,] 1x; r2[2,] 1y; x[0,]int y[0,1]int")},
		{Name: "partial integers", Text: rows("p.i.|x >= 4"), Error: "4: partial integers"},
		{Name: "keywords label rows", Text: rows(`general:|+1 x|>= 1|end: \ c||2 y >= 1|binary:|y`), Want: with("general[1,] 1x; end[1,] 2y; x[0,] y[0,1]int")},
		{Name: "bound: labels a row", Text: rows(labelled), Want: withRows("c[0,] 1y; bound[-4,] 1x"), Warning: `4: "bound" has a colon`},
		{Name: "bound: by option", Text: rows(labelled), Options: options{KeywordSections: true}, Want: with("c[0,] 1y; x[-4,] y[0,]")},
		{Name: "glued signs", Text: glued, Sloppy: true, Want: "min 1a -1b 1x_1 +-2; a[0,] b[0,] x_1[0,]"},
		{Name: "glued signs warn", Text: rows("c: x-y >= 1"), Want: withRows("c[1,] 1x -1y"), Warning: `3: "x-y" is read as a sum`},
		{Name: "unless CBC refuses", Text: rows("c: x-y>=1"), Want: withRows("c[1,] 1x -1y")},
		{Name: "glued signs by option", Text: glued, Options: options{SignsInNames: true}, Want: "min 1a-b 1x_1-2; a-b[0,] x_1-2[0,]"},
		{Name: "kept bounds", Text: bounds(wide), Options: options{BinaryBounds: dialect.KeepBounds}, Want: with("x[-3,4]int y[0,]")},
		{Name: "dropped bounds", Text: bounds("x = 1|binary|x"), Options: options{BinaryBounds: dialect.DropBounds}, Want: with("x[0,1]int y[0,]")},
		{Name: "rounded", Text: rows("0.666666666667 x >= 1"), Want: withRows("r1[1,] 666666666667/1000000000000x"), Warning: "3: 0.666666666667 looks like 2/3"},
		{Name: "simplest", Text: rows("0.666666666667 x + 0.333333333333 x >= 1.66666666667"), Options: options{Simplest: true}, Want: withRows("r1[5/3,] 1x")},
		{Name: "tiny", Text: rows("1e-9 x + y >= 1"), Want: withRows("r1[1,] 1/1000000000x 1y"), Warning: "3: the coefficient 1e-09 is kept"},
		{Name: "zero", Text: rows("1e-9 x + y >= 1"), Options: options{Zero: rational.New(1, 1e9)}, Want: withRows("r1[1,] 1y")},
	})
}

func TestRefusals(t *testing.T) {
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "brackets", Text: "min x + [ x ^ 2 ] / 2|end", Error: "1: quadratic"},
		{Name: "square", Text: rows("x^2 <= 1"), Error: "3: quadratic"},
		{Name: "pasted square", Text: rows("x² <= 1"), Error: "3: quadratic"},
		{Name: "product", Text: rows("x * y <= 1"), Error: "3: quadratic"},
		{Name: "equivalence", Text: rows("c: x = 1 <-> y <= 1"), Error: "3: equivalences"},
		{Name: "general constraints", Text: rows("General Constraints|g: x = MAX ( y , 1 )"), Error: "4: general (nonlinear)"},
		{Name: "several objectives", Text: "Minimize multi-objectives|a: Priority=1|x|end", Error: "1: multiple objectives"},
		{Name: "all at once", Text: rows("[ x ^ 2 ] <= 1|pwl|x"), Error: "3: quadratic terms are not supported, nor are piecewise-linear functions (line 5)"},
	})
}

func TestFaults(t *testing.T) {
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "only a comment", Text: `\ nothing`, Error: "1: the file holds no model"},
		{Name: "no header", Text: "min x|c: x >= 1|end", Error: "2: expected Subject To"},
		{Name: "decimal comma", Text: rows("1,5 x <= 2"), Error: `3: "1,5" has a decimal comma`},
		{Name: "decimal comma on the right", Text: rows("x <= 2,5"), Error: `3: "2,5" has a decimal comma`},
		{Name: "two points", Text: rows("1.2.3 x <= 2"), Error: `3: "1.2.3" is not a number`},
		{Name: "spaced thousands", Text: rows("x <= 1 000"), Error: "3: expected the end of the row"},
		{Name: "a word for a number", Text: rows("x <= abc"), Error: "3: expected a number on the right side"},
		{Name: "a unit", Text: rows("x <= 5kg"), Error: "3: expected a number on the right side"},
		{Name: "NaN", Text: rows("nan + x <= 1"), Error: `3: "nan" is neither`},
		{Name: "no right side", Text: rows("a: x <=|b: y <= 1"), Error: "3: expected a number after the comparison"},
		{Name: "no comparison", Text: rows("a: x + y|b: y <= 1"), Error: "3: expected + or -"},
		{Name: "no sign", Text: rows("x y <= 1"), Error: "3: expected + or -"},
		{Name: "parentheses", Text: rows("2 (x + y) <= 1"), Error: `3: expected + or - before the next term, or <=, >= or =, but found "(" (the format has no parentheses`},
		{Name: "tight parentheses", Text: rows("2(x+y) <= 1"), Error: "3: expected + or -"},
		{Name: "one row or two", Text: rows("0 >= -3|- x + y >= -5"), Error: "4: these terms could continue the row before"},
		{Name: "mixed range", Text: rows("1 <= x >= 0"), Error: "3: two comparisons"},
		{Name: "commas in a list", Text: rows("general|x, y"), Error: `4: "x," ends in a separator`},
		{Name: "tight commas in a list", Text: rows("general|x,y"), Error: `4: "x,y" looks like a list`},
		{Name: "tight commas in a bound", Text: bounds("x,y <= 3"), Error: `4: "x,y" looks like a list`},
		{Name: "zero denominator", Text: rows("1/0 x <= 1"), Error: `3: "1/0" is not a number: the denominator is zero`},
		{Name: "huge exponent", Text: rows("x <= 1e999999999"), Error: `3: "1e999999999": number beyond the limits`},
		{Name: "infinite coefficient", Text: rows("inf x <= 1"), Error: "3: a coefficient cannot be infinite"},
		{Name: "infinity on the wrong side", Text: bounds("x >= inf"), Error: "4: an infinity can only be"},
		{Name: "coefficient in a bound", Text: bounds("2 x <= 1"), Error: "4: expected <=, >= or = (a bound has one variable"},
		{Name: "after End", Text: "min x|end|x >= 1", Error: "3: the model goes on after End"},
	})
}

func TestNotes(t *testing.T) {
	const notes = `\ exactcut/1 column x "1 st"|\ exactcut/1 range a b|\ exactcut/1 row a "a-b"|min x|st|a: x >= 1|`
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "restore", Text: notes + "b: x <= 2|end", Want: "min 11 st; a-b[1,2] 11 st; 1 st[0,]"},
		{Name: "edited halves stay apart", Text: notes + "b: 3 x <= 2|end", Want: "min 11 st; a-b[1,] 11 st; b[,2] 31 st; 1 st[0,]"},
		{Name: "ignored", Text: notes + "b: x <= 2|end", Options: dialect.Options{IgnoreNotes: true}, Want: "min 1x; a[1,] 1x; b[,2] 1x; x[0,]"},
	})
}

func TestConditions(t *testing.T) {
	const plain = "min 1x 1y; x[0,] y[0,]; "
	modeltest.Run(t, lp.Read, []modeltest.Case{
		{Name: "sets", Text: rows("sos|a: S1:: x:1 y:2|SOS2:S2 ::|x : 3|y:-1|S1:: y:1|b:|s2::"), Want: plain + "a S1 x y; SOS2 S2 y x; s3 S1 y; b S2", Warning: "10: the set has no members"},
		{Name: "a set among the rows", Text: rows("s: S2:: x:1 y:2|x: 2 y >= 1"), Want: withRows("x[1,] 2y") + "; s S2 x y"},
		{Name: "Xpress's set", Text: rows("s: 2 x + 1.5 y = S2"), Want: plain + "s S2 y x"},
		{Name: "equal weights", Text: rows("s: S2:: y:1 x:1"), Want: plain + "s S2 y x", Warning: "3: two members"},
		{Name: "a member twice", Text: rows("sos|s: S1:: x:1 x:2"), Error: `4: "x" is in the set twice`},
		{Name: "no weight", Text: rows("sos|s: S1:: x y"), Error: "4: expected S1:: or S2::"},
		{Name: "indicators", Text: rows("a: x = 1 -> y <= 1|y >= -1|x = 0 ->|2 y - x = 3|binary|x"),
			Want: "min 1x 1y; r1[-1,] 1y; x[0,1]int y[0,]; x=1 -> a[,1] 1y; x=0 -> i2[3,3] -1x 2y"},
		{Name: "not binary", Text: rows("x = 1 -> y <= 1"), Error: `3: the indicator depends on "x", which is not binary`},
		{Name: "not 0 or 1", Text: rows("x = 2 -> y <= 1"), Error: "3: an indicator's variable must"},
		{Name: "no equation", Text: rows("x >= 1 -> y <= 1"), Error: "3: the condition before ->"},
		{Name: "two arrows", Text: rows("x = 1 -> y = 1 -> x <= 0"), Error: "3: expected the end of the row"},
		{Name: "semi-continuous", Text: bounds("2 <= x <= 5|y <= 4|semi-continuous|x y"), Want: "min 1x 1y; x[0,5] y[0,4]; x 0 or [2,5]"},
		{Name: "Xpress's semi-integer", Text: rows("s.i.|x >= 2"), Want: "min 1x 1y; x[0,]int y[0,]; x 0 or [2,]"},
	})
}
