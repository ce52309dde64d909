package modelfile_test

import (
	"strings"
	"testing"

	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/modelfile"
)

func TestContentTellsTheFormat(t *testing.T) {
	// Only CPLEX's format makes a row of x >= 1.
	const asRow, asBound = "max 2x; r1[1,] 1x; x[0,]", "max 2x; x[1,]"
	const asOPB = "min 2x1; r1[1,] 1x1; x1[0,1]int"
	longObjective := "max: 2x" + strings.Repeat("|+ 0 x", 2000)
	modeltest.Run(t, modelfile.Decode, []modeltest.Case{
		{Name: "CPLEX", Text: "||  Maximize 2x|st|x >= 1|end", Want: asRow},
		{Name: "CPLEX with a semicolon in a comment", Text: `\ a; b|max 2x|st|x >= 1|end`, Want: asRow},
		{Name: "CPLEX with a colon", Text: `max: 2x \ a; b|subject to|x >= 1|end`, Want: asRow},
		{Name: "CPLEX with a long objective", Sloppy: true, Text: longObjective + "|st|x >= 1|end", Want: asRow},
		{Name: "QSopt", Text: "Problem| m|Maximize| 2x|Subject To| x >= 1|End", Want: asRow},
		{Name: "lp_solve", Text: "max: 2x;|x >= 1;", Want: asBound},
		{Name: "lp_solve with a comment", Text: "/* ROWS */ max: 2x; x >= 1;", Want: asBound},
		{Name: "lp_solve with a long objective", Text: longObjective + ";|x >= 1;", Want: asBound},
		{Name: "lp_solve without a direction", Text: "2x;|x >= 1;", Want: asBound, Warning: "1: an objective without"},
		{Name: "MPS", Text: "* max: x;|OBJSENSE MAX|ROWS| N o|COLUMNS| x o 2|BOUNDS| LO b x 1|ENDATA", Want: asBound},
		{Name: "CPLEX after a block comment", Text: "/* a; b */|max 2x|st|x >= 1|end", Want: asRow},
		{Name: "OPB", Text: "* #variable= 1 #constraint= 1|min: 2 x1 ;|1 x1 >= 1 ;", Want: asOPB},
		{Name: "OPB without a comment", Text: "min: 2 x1 ;|1 x1 >= 1 ;", Want: asOPB, Warning: "1: the file is read as OPB"},
		{Name: "OPB without an objective", Text: "+1 x1 >= 1;", Want: "min; r1[1,] 1x1; x1[0,1]int"},
		{Name: "lp_solve that starts like OPB", Text: "min: 2 x1;|1 x1 >= 1;|int x1;", Want: "min 2x1; x1[1,]int"},
		{Name: "by option", Text: "max: 2x;", Options: dialect.Options{Format: dialect.MPS}, Error: "1: expected a section"},
		{Name: "empty", Text: "", Error: "1: the file is empty"},
		{Name: "blank", Text: " | |", Error: "1: the file is empty"},
		{Name: "prose", Text: "|Dear reader", Error: "2: expected Minimize or Maximize (CPLEX LP)"},
		{Name: "prose with a semicolon", Text: "this is no model;", Error: "1: expected Minimize or Maximize (CPLEX LP)"},
		{Name: "MathProg", Text: "var x >= 0;|maximize z: x;", Error: "1: expected Minimize or Maximize (CPLEX LP)"},
		{Name: "a table", Text: "a;b;c|1;2;3", Error: "1: expected Minimize or Maximize (CPLEX LP)"},
	})
}
