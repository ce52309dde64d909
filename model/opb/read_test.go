package opb_test

import (
	"testing"

	"github.com/exactcut/exactcut/model/internal/modeltest"
	"github.com/exactcut/exactcut/model/opb"
)

func TestRead(t *testing.T) {
	const huge = "1000000000000000000000000000001"
	modeltest.Run(t, opb.Read, []modeltest.Case{
		{Name: "all parts", Text: "* c|min: -1 x2 +2 x1;|* c|1 x1|+3 x2>=+2;1 x1 = 1 ;|-1 x2 <= 0 ;",
			Want: "min -1x2 2x1; r1[2,] 3x2 1x1; r2[1,1] 1x1; r3[,0] -1x2; x2[0,1]int x1[0,1]int"},
		{Name: "negated literals", Text: "max: 3 ~x1 ;|2 ~x1 +1 x1 -1 ~x2 >= 0 ;", Want: "max -3x1 +3; r1[-1,] -1x1 1x2; x1[0,1]int x2[0,1]int"},
		{Name: "no size is infinite", Text: "-" + huge + " x1 >= -" + huge + ";", Want: "min; r1[-" + huge + ",] -" + huge + "x1; x1[0,1]int"},
		{Name: "empty sums", Text: "min: ;|>= 1 ;", Want: "min; r1[1,];"},
		{Name: "products", Text: "min: 1 x1;|1 x1 ~x2 >= 1;", Error: "2: products of literals"},
		{Name: "soft", Text: "soft: 6;|[2] 1 x1 >= 1;", Error: "1: soft constraints"},
		{Name: "decimal", Text: "1.5 x1 >= 1;", Error: `1: expected an integer, but found "1.5"`},
		{Name: "strict", Text: "1 x1 > 0;", Error: "1: expected a coefficient, >=, = or <="},
		{Name: "cut short", Text: "1 x1 >= 1", Error: "1: expected a semicolon, but found the end"},
		{Name: "only a comment", Text: "* c", Error: "1: the file holds no model"},
	})
}
