package mps_test

import (
	"testing"

	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/mps"
)

// columns puts its text on line 5, after the rows obj and c ≤ 0.
func columns(text string) string { return "ROWS| N obj| L c|COLUMNS|" + text + "|ENDATA" }

// after puts its text on line 6, after a column x.
func after(text string) string { return columns(" x obj 1 c 1|" + text) }

// bounds puts its text on line 7.
func bounds(text string) string { return after("BOUNDS|" + text) }

func TestLayouts(t *testing.T) {
	const want = "max 3x; c[,4] 2x; x[0,5]"
	const ambiguous = "    x c 1     obj       2"
	modeltest.Run(t, mps.Read, []modeltest.Case{
		{Name: "free", Want: want, Text: "NAME m|OBJSENSE MAX|ROWS| N obj| L c|COLUMNS| x obj 3 c 2|RHS| r c 4|BOUNDS| UP b x 5|ENDATA"},
		{Name: "no set names", Want: want, Text: "OBJSENSE|    MAXIMIZE|ROWS| N obj| L c|COLUMNS| x obj 3 c 2|RHS| c 4|BOUNDS| UP x 5|ENDATA"},
		{Name: "flush left in lower case", Want: want, Text: "objsense|max|rows|n obj|l c|columns|x\tobj\t3\tc\t2|rhs|rhs c 4|bounds|up b x 5|endata"},
		{Name: "all indented", Want: want, Text: " * note| NAME m| OBJSENSE MAX| ROWS|  N obj|  L c| COLUMNS|  * note|  x obj 3 c 2| RHS|  r c 4| BOUNDS|  UP b x 5| ENDATA"},
		{Name: "comments", Want: want, Text: "OBJSENSE MAX|ROWS $ r| N obj $ cost| L c *cap|COLUMNS| x obj 3 $ c 9| x c 2|* x c 9|RHS| *r* c 4|BOUNDS| UP b x 5 $ u|ENDATA"},
		{
			Name: "spaces in names and blank fields", Want: "min 3my x; my row[,4] 2my x; my x[0,5]",
			Text: "ROWS| N  obj| L  my row|COLUMNS|    my x      obj       3|              my row    2|RHS|              my row    4|" +
				"BOUNDS| UP           my x      5|ENDATA",
		},
		{Name: "serial numbers", Text: columns("    x         obj                  3   c                    2           AB000010"), Want: "min 3x; c[,0] 2x; x[0,]"},
		{Name: "numbers beyond their fields", Text: columns("    x         obj       1.000000000000D+01  c  1/3"), Want: "min 10x; c[,0] 1/3x; x[0,]"},
		{Name: "keywords as names", Text: columns(" RHS obj 1|BOUNDS c 2|RHS|RHS c 3"), Want: "min 1RHS; c[,3] 2BOUNDS; RHS[0,] BOUNDS[0,]"},
		{Name: "ambiguous", Text: columns(ambiguous), Error: "5: the line has one meaning in fixed MPS"},
		{Name: "said to be fixed", Text: "ROWS| N  obj|COLUMNS|" + ambiguous + "|ENDATA", Options: dialect.Options{Format: dialect.FixedMPS}, Want: "min 2x c 1; x c 1[0,]"},
		{Name: "said to be free", Text: columns(ambiguous), Options: dialect.Options{Format: dialect.FreeMPS}, Want: "min 2x; c[,0] 1x; x[0,]"},
		{Name: "not fixed", Text: after(""), Options: dialect.Options{Format: dialect.FixedMPS}, Error: "2: the line does not fit"},
	})
}

func TestRowsAndSets(t *testing.T) {
	const twoObjectives = "ROWS| N a| N b|COLUMNS| x a 1 b 2|ENDATA"
	modeltest.Run(t, mps.Read, []modeltest.Case{
		{
			Name: "ranges", Want: "min; l[7,10]; g[10,13]; up[10,13]; down[7,10]; flat[0,0]; open[,0];",
			Text: "ROWS| L l| G g| E up| E down| E flat| L open|COLUMNS|RHS| r l 10 g 10| r up 10 down 10|" +
				"RANGES| r l -3 g -3| r up 3 down -3| r flat 0 open 1e30|ENDATA",
		},
		{Name: "infinite side", Text: after("RHS| r c 1e30"), Want: "min 1x; c[,] 1x; x[0,]"},
		{Name: "constant", Text: after("RHS| r obj 5"), Want: "min 1x +-5; c[,0] 1x; x[0,]", Warning: "7: the objective's right-hand side is negated"},
		{Name: "plain constant", Text: after("RHS| r obj 5"), Options: dialect.Options{PlainObjectiveRHS: true}, Want: "min 1x +5; c[,0] 1x; x[0,]"},
		{Name: "first N row", Text: twoObjectives, Want: "min 1x; x[0,]", Warning: `3: the N row "b" is dropped`},
		{Name: "OBJNAME", Text: "OBJNAME| b|" + twoObjectives, Want: "min 2x; x[0,]"},
		{Name: "chosen N row", Text: twoObjectives, Options: dialect.Options{Objective: "b"}, Want: "min 2x; x[0,]"},
		{Name: "absent N row", Text: twoObjectives, Options: dialect.Options{Objective: "z"}, Error: `6: the objective is to be "z"`},
		{Name: "first set", Text: after("RHS| a c 1| b c 2"), Want: "min 1x; c[,1] 1x; x[0,]", Warning: `8: the RHS set "b" is ignored`},
		{Name: "a set named late", Text: bounds(" MI x| UP b x 2"), Want: "min 1x; c[,0] 1x; x[,2]", Warning: `8: the BOUNDS set "b" is joined`},
		{Name: "chosen set", Text: after("RHS| a c 1| b c 2"), Options: dialect.Options{RHS: "b"}, Want: "min 1x; c[,2] 1x; x[0,]"},
		{Name: "absent set", Text: after(""), Options: dialect.Options{Bounds: "b"}, Error: `7: the file has no BOUNDS set named "b"`},
		{Name: "lazy rows", Text: "ROWS| N obj|LAZYCONS| G c|COLUMNS| x c 1|ENDATA", Want: "min; c[0,] 1x; x[0,]"},
		{Name: "repeated entries", Text: after(" x c 2"), Want: "min 1x; c[,0] 3x; x[0,]", Warning: `6: the column "x" has several entries`},
		{Name: "a column resumes", Text: after(" y c 1| x c -1"), Want: "min 1x; c[,0] 1y; x[0,] y[0,]", Warning: `7: the column "x" began on line 5`},
		{Name: "PuLP's comment", Text: "*SENSE:Maximize|" + after(""), Want: "min 1x; c[,0] 1x; x[0,]", Warning: "1: the model is minimised"},
		{Name: "after ENDATA", Text: after("ENDATA|RHS| r c 1"), Want: "min 1x; c[,0] 1x; x[0,]", Warning: "7: text after ENDATA"},
	})
}

func TestBounds(t *testing.T) {
	with := func(want string) string { return "min 1x; c[,0] 1x; x" + want }
	marked := func(text string) string {
		return columns(" M 'MARKER' 'INTORG'| x obj 1 c 1| M 'MARKER' 'INTEND'|BOUNDS|" + text)
	}
	modeltest.Run(t, mps.Read, []modeltest.Case{
		{Name: "LO UP", Text: bounds(" UP b x -1| LO b x -2"), Want: with("[-2,-1]")},
		{Name: "FX", Text: bounds(" FX b x 0.1"), Want: with("[1/10,1/10]")},
		{Name: "FR", Text: bounds(" FR x"), Want: with("[,]")},
		{Name: "MI keeps the upper bound", Text: bounds(" UP b x 4| MI b x"), Want: with("[,4]")},
		{Name: "BV", Text: bounds(" BV b x 1"), Want: with("[0,1]int")},
		{Name: "LI UI", Text: bounds(" LI b x 2| UI b x 1e30"), Want: with("[2,]int")},
		{Name: "words for infinity", Text: bounds(" LO b x -Inf| UP b x Infinity"), Want: with("[,]")},
		{Name: "negative UP", Text: bounds(" UP b x -1"), Want: with("[,-1]"), Warning: `7: "x" has a negative upper bound`},
		{Name: "negative UP over zero", Text: bounds(" UP b x -1"), Options: dialect.Options{NegativeUpper: dialect.KeepZero}, Want: with("[0,-1]")},
		{Name: "marked", Text: marked(""), Want: with("[0,1]int"), Warning: `6: the integer column "x" has no bounds`},
		{Name: "marked and unbounded", Text: marked(""), Options: dialect.Options{UnboundedIntegers: true}, Want: with("[0,]int")},
		{Name: "marked with LO", Text: marked(" LO b x 0"), Want: with("[0,]int"), Warning: `9: the integer column "x" has only a lower bound`},
	})
}

func TestFaults(t *testing.T) {
	modeltest.Run(t, mps.Read, []modeltest.Case{
		{Name: "quadratic", Text: after("QUADOBJ| x x 1"), Error: "7: quadratic"},
		{Name: "quadratic after ENDATA", Text: after("ENDATA|NAME q|QSECTION obj| x x 1"), Error: "9: quadratic"},
		{Name: "an empty section is no fault", Text: after("QUADOBJ"), Want: "min 1x; c[,0] 1x; x[0,]"},
		{Name: "several objectives", Text: "ROWS| N a 2 1 0 0|ENDATA", Error: "2: multiple objectives"},
		{Name: "cut short", Text: "ROWS| N obj|COLUMNS| x obj 1", Error: "4: the file ends without ENDATA"},
		{Name: "unknown section", Text: after("BOUNDZ"), Error: `6: "BOUNDZ" is not a section`},
		{Name: "unknown row", Text: columns(" x d 1"), Error: `5: the row "d" is not declared`},
		{Name: "unknown column", Text: bounds(" UP b y 1"), Error: `7: the column "y" is not declared`},
		{Name: "no number", Text: columns(" x c"), Error: "5: expected a name and one or two pairs"},
		{Name: "a name alone", Text: after(" y"), Error: "6: expected a name and one or two pairs"},
		{Name: "three pairs", Text: columns(" x c 1 obj 1 c 2"), Error: "5: expected a name and one or two pairs"},
		{Name: "decimal comma", Text: columns(" x c 1,5"), Error: `5: "1,5" has a decimal comma`},
		{Name: "NaN", Text: after("RHS| r c NaN"), Error: `7: "NaN" is not a number`},
		{Name: "huge exponent", Text: columns(" x c 1e999999999"), Error: `5: "1e999999999": number beyond the limits`},
		{Name: "two right-hand sides", Text: after("RHS| r c 1| r c 2"), Error: `8: the row "c" has another RHS value on line 7`},
		{Name: "two senses", Text: "OBJSENSE MAX| MIN|" + after(""), Error: "2: the objective sense contradicts"},
	})
}

func TestConditions(t *testing.T) {
	file := func(tail string) string {
		return "ROWS| N o| N n| L c| G d|COLUMNS| x c 1| y d 1|" + tail + "|ENDATA"
	}
	const plain = "min; c[,0] 1x; d[0,] 1y; x[0,] y[0,]; "
	o := dialect.Options{Objective: "o"}
	modeltest.Run(t, mps.Read, []modeltest.Case{
		{Name: "Gurobi's sets", Options: o, Text: file("SOS| S1 a| x 2| y 1| S2| x| y"), Want: plain + "a S1 y x; s2 S2 x y"},
		{Name: "lp_solve's sets", Options: o, Text: file("SOS| S2 SOS a 7|    SOS x 5|    SOS y 4"), Want: plain + "a S2 y x"},
		{Name: "colons", Options: o, Text: file("SOS| S2 SOS a 1|    x:5|    y:4"), Want: plain + "a S2 y x"},
		{Name: "Xpress's sets", Options: o, Text: file("SETS| S1 a| S2 b|    a x 1 y 2|    b y 1"), Want: plain + "a S1 x y; b S2 y"},
		{Name: "markers", Text: "ROWS| N o|COLUMNS| S2 a 'MARKER' 'SOSORG'| x o 1| y o 1| e 'MARKER' 'SOSEND'| z o 1|ENDATA",
			Want: "min 1x 1y 1z; x[0,] y[0,] z[0,]; a S2 x y"},
		{Name: "no type", Text: file("SOS| x 1"), Error: "10: expected S1 or S2"},
		{Name: "unknown member", Text: file("SOS| S1| z 1"), Error: `11: the column "z" is not declared`},
		{Name: "indicator", Options: o, Text: file("BOUNDS| BV b x|INDICATORS| IF d x 0"), Want: "min; c[,0] 1x; x[0,1]int y[0,]; x=0 -> d[0,] 1y"},
		{Name: "not binary", Text: file("INDICATORS| IF d x 0"), Error: `10: the indicator depends on "x"`},
		{Name: "semi", Options: o, Text: file("BOUNDS| SC b x 4| LO b x 2| SI b y| LO b y 3"),
			Want: "min; c[,0] 1x; d[0,] 1y; x[0,4] y[0,]int; x 0 or [2,4]; y 0 or [3,]"},
	})
}
