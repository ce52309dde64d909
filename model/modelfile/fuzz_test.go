package modelfile_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

const (
	seedLP = "\\Problem name: m\n\\ exactcut/1 column y \"1 y\"\n\\ exactcut/1 range c d\nMaximize\n obj: 3 x[1] + 1/3 y - 2.5e1\nSubject To\n" +
		" c: x[1] + y >= 1D1\n d: x[1] + y <= 40\n -1 <= y - 2 * z <= 1e30\nLazy Constraints\n z = y\n" +
		"Bounds\n -inf <= y <= 4\n z free\nGeneral\n z\nBinary\n x[1]\nSemi-continuous\nEnd\n"
	seedMPS = "NAME m\nOBJSENSE\n MAX\nROWS\n N obj\n L  my c\n E d $ note\n N e\nCOLUMNS\n M 'MARKER' 'INTORG'\n" +
		"    my x      obj       1              my c      2\n              d         1/3\n M 'MARKER' 'INTEND'\n y d 1D1 e 1\n" +
		"RHS\n r obj 1 d 4\nRANGES\n r d -2\nBOUNDS\n UP b y -1\n MI b y\n BV b         my x\nENDATA\n"
	seedLPSolve = "/* m */ max: 3x + 2 y[1] - 4;\nc: x + y[1] <= 4; // cap\nc: >= 1;\n-5 <= x - z <= 1e30;\n2 x >= 1/3;\nint x, z;\nfree z;\nbin y[1];\n"
)

// fuzzFormat demands of any text a fault with its place, or a valid model that
// survives writing.
func fuzzFormat(f *testing.F, format dialect.Format, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := modelfile.Decode("f", bytes.NewReader(text), modelfile.Options{Format: format, Warn: func(string) {}})
		if err != nil {
			var fault *textfile.Error
			require.ErrorAs(t, err, &fault)
			return
		}
		require.NoError(t, m.Validate())
		requireSurvivesWriting(t, m)
	})
}

func FuzzLP(f *testing.F)      { fuzzFormat(f, dialect.LP, seedLP) }
func FuzzMPS(f *testing.F)     { fuzzFormat(f, dialect.MPS, seedMPS) }
func FuzzLPSolve(f *testing.F) { fuzzFormat(f, dialect.LPSolve, seedLPSolve) }
func FuzzDetect(f *testing.F)  { fuzzFormat(f, "", seedLP, seedMPS, seedLPSolve) }
