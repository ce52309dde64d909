package lpsolve_test

import (
	"testing"

	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/lpsolve"
)

// after puts its text on line 2, after an objective in x and y.
func after(text string) string { return "min: x + y;|" + text }

// Where lp_solve 5.5.2.5 reads a case, Want is the model that it writes back.
func TestRead(t *testing.T) {
	withRows := func(want string) string { return "min 1x 1y; " + want + "; x[0,] y[0,]" }
	with := func(want string) string { return "min 1x 1y; " + want }
	modeltest.Run(t, lpsolve.Read, []modeltest.Case{
		{Name: "comments", Text: "/* a|b; */ MAX: 3x + /* c */ 2 * y + 4; // d;|c: x + y <= 4;", Want: "max 3x 2y +4; c[,4] 1x 1y; x[0,] y[0,]"},
		{Name: "empty objective", Text: "max: ;|c: x >= 1;", Want: "max; c[1,] 1x; x[0,]"},
		{Name: "no direction", Text: "3x;", Want: "max 3x; x[0,]", Warning: "1: an objective without min: or max:"},
		{Name: "direction by option", Text: "3x;", Options: dialect.Options{Sense: dialect.Minimize}, Want: "min 3x; x[0,]"},
		{Name: "no sign", Text: "min: x - 2 y z;", Want: "min 1x -2y 1z; x[0,] y[0,] z[0,]", Warning: `1: no sign stands before "z"`},
		{Name: "both sides", Text: after("a: 2 x + 3 >= 4 y - 1; 3 >= x + y; 2 x >= x + 4;"), Want: withRows("a[-4,] 2x -4y; r2[,3] 1x 1y; r3[4,] 1x")},
		{Name: "ranges", Text: after("a: -5 <= x - y + 1 <= 7; b: x + y >= 2; b: <= 8;"), Want: withRows("a[-6,6] 1x -1y; b[2,8] 1x 1y")},
		{Name: "a label makes a row", Text: after("a: x >= -1; int: y + y >= 2;"), Want: withRows("a[-1,] 1x; int[2,] 2y")},
		{Name: "bounds", Text: after("3 x + 1 >= -5; -2 y >= -8;"), Want: with("x[-2,] y[0,4]")},
		{Name: "double bounds", Text: after("5 >= x >= 2; y = 3;"), Want: with("x[2,5] y[3,3]")},
		{Name: "infinite bounds", Text: after("x >= -1e30; -y <= +Inf;"), Want: with("x[,] y[,]")},
		{Name: "the tighter bound holds", Text: after("x <= 7; x <= 5; y >= 2; y >= 1;"), Want: with("x[0,5] y[2,]"), Warning: `2: "y" keeps an earlier`},
		{Name: "declarations", Text: after("int x,y; free x;|bin|y;"), Want: with("x[,]int y[0,1]int")},
		{Name: "sec and sin", Text: after("2 <= x <= 5; y >= 3; sec x; sin y;"), Want: with("x[0,5] y[0,]int; x 0 or [2,5]; y 0 or [3,]")},
		{Name: "sets", Text: after("sos2|a: x:5, y:-1; x y;|sos|b: y:1,x:2 <= 1:7;|int x;"), Want: with("x[0,]int y[0,]; a S2 y x; s2 S2 x y; b S1 y x")},
		{Name: "names", Text: "min: a[1,2] + b_c.d;int a[1,2],b_c.d;", Want: "min 1a[1,2] 1b_c.d; a[1,2][0,]int b_c.d[0,]int"},
	})
}

func TestFaults(t *testing.T) {
	modeltest.Run(t, lpsolve.Read, []modeltest.Case{
		{Name: "type 3", Text: after("sos|s: x:1, y:2 <= 3;"), Error: "3: special ordered sets of a type beyond 2"},
		{Name: "product", Text: after("x * y <= 1;"), Error: "2: quadratic"},
		{Name: "square", Text: after("x^2 <= 1;"), Error: "2: quadratic"},
		{Name: "no objective", Text: "c: x >= 1;", Error: "1: the file must open with the objective"},
		{Name: "no semicolon", Text: after("a: x >= 1|b: y >= 1;"), Error: "2: expected a semicolon"},
		{Name: "no semicolon or label", Text: after("x + y >= 1|x - y >= 1;"), Error: "3: a second comparison follows"},
		{Name: "no semicolon before int", Text: after("x + y >= 1|int x;"), Error: "2: expected a semicolon"},
		{Name: "cut short", Text: after("x + y >= 1"), Error: "2: expected a semicolon, but found the end of the file"},
		{Name: "open comment", Text: after("/* x|y"), Error: "2: the comment that opens here never closes"},
		{Name: "decimal comma", Text: after("1,5 x >= 1;"), Error: `2: "1,5" has a decimal comma`},
		{Name: "spaced thousands", Text: after("x <= 1 000;"), Error: "2: two numbers"},
		{Name: "side of no row", Text: after("a: <= 1;"), Error: "2: a comparison without a left side"},
		{Name: "side given twice", Text: after("a: x + y >= 1; a: >= 2;"), Error: `2: the row "a" has that side already`},
		{Name: "free with a bound", Text: after("x >= 1; free x;"), Error: `2: "x" is declared free`},
	})
}
