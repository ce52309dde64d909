package certificate_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
)

// sample proves that min x + y is 2 where 2x + 2y ≥ 3, and uses every rule.
const sample = `% x and y are integers, z is not.
VER 1.1
VAR 3
x y z
INT 2
0 1
OBJ min
2 0 1 1 1
CON 4 3
lx G 0 1 0 1
ly G 0 1 1 1
fz E 1/2 1 2 1
r G 3 2 0 2 1 2
RTP range 2 2
SOL 1
s 2 0 2 2 1/2
DER 7
down L 0 1 0 1 { asm } -1
up G 1 1 0 1 { asm } -1
ylow G 2 1 1 1 { rnd 2 3 1/2 4 -1 } -1
left G 2 OBJ { lin 2 0 1 6 1 } -1
cut L 1 OBJ { sol } -1
right G 1 0 { lin 2 3 1 8 -2 } -1
both G 2 OBJ { uns 7 4 9 5 } -1
`

func checkText(t testing.TB, text string) (certificate.Claim, error) {
	t.Helper()
	return certificate.Check(t.Context(), strings.NewReader(text), certificate.Options{Threads: 1})
}

// edited returns text after replacing each old part, which must occur once.
func edited(t *testing.T, text string, oldNew ...string) string {
	t.Helper()
	for k := 0; k < len(oldNew); k += 2 {
		require.Equal(t, 1, strings.Count(text, oldNew[k]), "occurrences of %q", oldNew[k])
		text = strings.Replace(text, oldNew[k], oldNew[k+1], 1)
	}
	return text
}

func faultOf(t *testing.T, err error) *certificate.Error {
	t.Helper()
	var fault *certificate.Error
	require.ErrorAs(t, err, &fault)
	return fault
}

type edit = []string

var forgeries = map[string]struct {
	edit        edit
	step, cause string
}{
	"index of the step itself":  {edit{"lin 2 0 1 6 1", "lin 1 7 1"}, "left", "index 7 is out of range"},
	"index of a later step":     {edit{"lin 2 0 1 6 1", "lin 1 10 1"}, "left", "index 10 is out of range"},
	"index negative":            {edit{"lin 2 0 1 6 1", "lin 2 -1 1 6 1"}, "left", "not a valid index"},
	"index wraps 32 bits":       {edit{"lin 2 0 1 6 1", "lin 2 4294967296 1 6 1"}, "left", "out of range"},
	"index wraps 64 bits":       {edit{"lin 2 0 1 6 1", "lin 2 18446744073709551616 1 6 1"}, "left", "out of range"},
	"index repeated in reason":  {edit{"lin 2 0 1 6 1", "lin 3 0 1/2 0 1/2 6 1"}, "left", "row index 0 is repeated"},
	"index repeated in row":     {edit{"r G 3 2 0 2 1 2", "r G 3 2 0 2 0 2"}, "r", "variable index 0 is repeated"},
	"index repeated in point":   {edit{"s 2 0 2 2 1/2", "s 3 0 2 0 0 2 1/2"}, "s", "variable index 0 is repeated"},
	"index of no variable":      {edit{"up G 1 1 0 1", "up G 1 1 3 1"}, "up", "index 3 is out of range"},
	"index of no integer":       {edit{"INT 2\n0 1", "INT 2\n0 3"}, "", "index 3 is out of range"},
	"index in a split":          {edit{"uns 7 4 9 5", "uns 10 4 9 5"}, "both", "index 10 is out of range"},
	"index after its last use":  {edit{"4 -1 } -1", "4 -1 } 6"}, "left", "row 6 is used after"},
	"branch after its last use": {edit{"{ asm } -1\nup", "{ asm } 6\nup"}, "both", "row 4 is used after"},

	"signs mixed":             {edit{"3 1 8 -2", "3 1 8 2"}, "right", "row 8 has the wrong sign"},
	"signs all turned":        {edit{"left G 2 OBJ { lin 2 0 1 6 1", "left G -2 2 0 -1 1 -1 { lin 2 0 -1 6 -1"}, "left", "gives <= -2"},
	"sign of denominator":     {edit{"lin 2 0 1 6 1", "lin 2 0 1 6 1/-1"}, "left", "wrong sign"},
	"equality from one side":  {edit{"left G", "left E"}, "left", "does not imply = 2"},
	"side too strong":         {edit{"left G 2", "left G 2.000000000000000000000001"}, "left", "does not imply"},
	"coefficient differs":     {edit{"lin 2 0 1 6 1", "lin 2 0 2 6 1"}, "left", "gives x the coefficient 2, but the row has 1"},
	"term left over":          {edit{"lin 2 0 1 6 1", "lin 3 0 1 6 1 2 1"}, "left", "gives z the coefficient 1, but the row has 0"},
	"term missing":            {edit{"lin 2 0 1 6 1", "lin 1 6 1"}, "left", "gives x the coefficient 0"},
	"nothing gives absurdity": {edit{"lin 2 3 1 8 -2", "lin 0"}, "right", "does not imply >= 1"},
	"zero denominator":        {edit{"3 1/2 4", "3 1/0 4"}, "ylow", "denominator is zero"},
	"not a number":            {edit{"3 1/2 4", "3 0x1 4"}, "ylow", "not a number"},

	"rounding without rnd":     {edit{"rnd", "lin"}, "ylow", "gives >= 3/2"},
	"rounding too far":         {edit{"ylow G 2", "ylow G 3"}, "ylow", "gives >= 2"},
	"rounding down too far":    {edit{"ylow G 2 1 1 1 { rnd 2 3 1/2 4 -1", "ylow L -3 1 1 -1 { rnd 2 3 -1/2 4 1"}, "ylow", "gives <= -2"},
	"rounding a continuous":    {edit{"INT 2\n0 1", "INT 1\n0"}, "ylow", "y is continuous"},
	"rounding a fraction":      {edit{"G 2 1 1 1 { rnd 2 3 1/2 4 -1", "G 1 1 1 1/2 { rnd 2 3 1/4 4 -1/2"}, "ylow", "coefficient is fractional"},
	"split with a gap":         {edit{"up G 1", "up G 2"}, "both", "not 0 and 2"},
	"split at fractions":       {edit{"down L 0", "down L -1/2", "up G 1", "up G 1/2"}, "both", "not -1/2 and 1/2"},
	"split on other terms":     {edit{"up G 1 1 0 1", "up G 1 1 1 1"}, "both", "not opposite"},
	"split with scaled terms":  {edit{"up G 1 1 0 1", "up G 1 1 0 1/2"}, "both", "not opposite"},
	"split of one direction":   {edit{"up G 1", "up L 1"}, "both", "not opposite"},
	"split with an equality":   {edit{"up G 1", "up E 1"}, "both", "not opposite"},
	"split on one row twice":   {edit{"uns 7 4 9 5", "uns 7 4 7 4"}, "both", "not opposite"},
	"split on a continuous":    {edit{"INT 2\n0 1", "INT 1\n1", "cut L 1", "cut L 2", "right G 1", "right G -1"}, "both", "x is continuous"},
	"split on a fraction":      {edit{"L 0 1 0 1", "L 0 1 0 1/2", "G 1 1 0 1", "G 1 1 0 1/2", "4 -1 }", "4 -2 }"}, "both", "coefficient is fractional"},
	"branch on scaled terms":   {edit{"left G 2 OBJ { lin 2 0 1 6 1", "left G 1 2 0 1/2 1 1/2 { lin 2 0 1/2 6 1/2", "both G 2", "both G 1"}, "both", "row 7, from one branch"},
	"first branch too weak":    {edit{"left G 2", "left G 1"}, "both", "row 7, from one branch"},
	"second branch too weak":   {edit{"right G 1", "right G 0"}, "both", "row 9, from one branch"},
	"assumption crossed over":  {edit{"uns 7 4 9 5", "uns 7 5 9 4"}, "both", "assumption in row 4"},
	"assumption in both":       {edit{"uns 7 4 9 5", "uns 7 4 7 5"}, "both", "assumption in row 4"},
	"assumption passed on":     {edit{"uns 7 4 9 5", "lin 1 7 1"}, "both", "assumption in row 4"},
	"assumption rounded away":  {edit{"uns 7 4 9 5", "rnd 1 7 1"}, "both", "assumption in row 4"},
	"assumption as conclusion": {edit{"uns 7 4 9 5", "asm"}, "both", "assumption in row 10"},

	"cutoff too deep":          {edit{"cut L 1", "cut L 0"}, "cut", "cutoff OBJ <= 1"},
	"cutoff turned":            {edit{"cut L 1", "cut G 1"}, "cut", "cutoff OBJ <= 1"},
	"cutoff on other terms":    {edit{"cut L 1 OBJ", "cut L 1 1 0 1"}, "cut", "does not imply"},
	"cutoff of a mixed sum":    {edit{"INT 2\n0 1", "INT 1\n1"}, "cut", "cutoff OBJ <= 2"},
	"cutoff without solution":  {edit{"range 2 2\nSOL 1\ns 2 0 2 2 1/2", "range 2 inf\nSOL 0"}, "cut", "needs a solution"},
	"cutoff proves too much":   {edit{"range 2 2", "range 3 inf"}, "SOL", "beats the claimed bound 3"},
	"cutoff as infeasibility":  {edit{"range 2 2", "infeas"}, "SOL", "a solution is given"},
	"solution fractional":      {edit{"s 2 0 2", "s 2 0 3/2"}, "s", "x a fractional value"},
	"solution breaks row":      {edit{"s 2 0 2", "s 2 0 1"}, "s", "breaks row r"},
	"solution breaks bound":    {edit{"s 2 0 2", "s 3 1 -1 0 3"}, "s", "breaks row ly"},
	"solution above equality":  {edit{"2 2 1/2", "2 2 1"}, "s", "breaks row fz"},
	"solution below equality":  {edit{"2 2 1/2", "2 2 0"}, "s", "breaks row fz"},
	"solution falls short":     {edit{"s 2 0 2", "s 2 0 3"}, "SOL", "no solution reaches"},
	"second solution is wrong": {edit{"SOL 1", "SOL 2", "DER", "t 0\nDER"}, "t", "breaks row fz"},

	"conclusion too weak":      {edit{"both G 2", "both G 1"}, "both", "claimed bound OBJ >= 2"},
	"conclusion on other sum":  {edit{"both G 2 OBJ { uns 7 4 9 5", "both G 3 2 0 2 1 2 { lin 1 3 1"}, "both", "claimed bound"},
	"lower bound of infinity":  {edit{"range 2 2", "range inf inf"}, "", "not a number"},
	"reason unknown":           {edit{"{ sol }", "{ trust }"}, "cut", `found "trust"`},
	"reason empty":             {edit{"{ sol }", "{ }"}, "cut", "fewer entries"},
	"reason too short":         {edit{"lin 2 0 1 6 1", "lin 3 0 1 6 1"}, "left", "fewer entries"},
	"reason too long":          {edit{"lin 2 0 1 6 1", "lin 2 0 1 6 1 2 1"}, "left", "more entries"},
	"reason without brace":     {edit{"{ sol }", "sol }"}, "cut", `found "sol"`},
	"fewer steps than counted": {edit{"DER 7", "DER 8"}, "DER", "ends early"},
	"more steps than counted":  {edit{"DER 7", "DER 6"}, "", "more text after"},
}

func TestRejectsEachForgery(t *testing.T) {
	for name, forgery := range forgeries {
		t.Run(name, func(t *testing.T) {
			_, err := checkText(t, edited(t, sample, forgery.edit...))
			fault := faultOf(t, err)
			assert.Equal(t, forgery.step, fault.Step)
			assert.Contains(t, fault.Cause, forgery.cause)
			assert.False(t, fault.Unchecked)
		})
	}
}

func TestRejectsInfeasibilityWithoutAbsurdity(t *testing.T) {
	const head = "VER 1.0 VAR 0 INT 0 OBJ min 0 CON "
	for _, rows := range []string{"0 0", "1 0 r G 0 0", "1 0 r L 0 0", "1 0 r E 0 0", "1 0 r G -1 0", "1 0 r L 1 0"} {
		_, err := checkText(t, head+rows+" RTP infeas SOL 0 DER 0")
		assert.False(t, faultOf(t, err).Unchecked, rows)
	}
	for _, row := range []string{"G 1/9", "L -1", "E 1", "E -1"} {
		claim, err := checkText(t, head+"1 0 r "+row+" 0 RTP infeas SOL 0 DER 0")
		require.NoError(t, err, row)
		assert.True(t, claim.Infeasible)
	}
}

func TestAcceptsEverySpelling(t *testing.T) {
	for name, text := range map[string]string{
		"as it is":            sample,
		"Windows line ends":   strings.ReplaceAll(sample, "\n", "\r\n"),
		"byte-order mark":     "\ufeff" + sample,
		"one word a line":     strings.ReplaceAll(strings.SplitN(sample, "\n", 2)[1], " ", "\n"),
		"tabs":                strings.ReplaceAll(sample, " ", "\t "),
		"no last line end":    strings.TrimSpace(sample),
		"SCIP's marker":       strings.ReplaceAll(sample, "} -1\n", "} -1 global\n"),
		"a row called global": edited(t, sample, "left G", "global G"),
		"comments":            edited(t, sample, "cut L", "% a cutoff\ncut L") + "% the end",
		"trailing comments":   strings.ReplaceAll(sample, "\n", " % a } remark\n"),
		"tight comments":      strings.ReplaceAll(sample, "} -1\n", "} -1%remark\n"),
		"comment in a reason": edited(t, sample, "rnd 2 3 1/2", "rnd 2 %{ } 9\n3 1/2"),
		"a name with %":       edited(t, sample, "x y z", "x %y z%"),
		"old Mac line ends":   strings.ReplaceAll(sample, "\n", "\r"),
		"UTF-16":              "\xff\xfe" + strings.Join(strings.Split(sample, ""), "\x00") + "\x00",
		"decimals":            edited(t, sample, "3 1/2 4 -1", "3 0.5 4 -1e0", "E 1/2", "E .50"),
		"unreduced fractions": edited(t, sample, "up G 1 1 0 1", "up G 3/3 2 1 0/5 0 14/14", "left G 2 OBJ", "left G 2 2 1 2/2 0 +1"),
		"unreduced branches": edited(t, sample, "left G 2 OBJ { lin 2 0 1 6 1", "left G 1 2 0 1/2 1 1/2 { lin 2 0 1/2 6 1/2",
			"DER 7", "DER 8", "both G 2 OBJ { uns 7 4 9 5 }", "half G 1 2 0 3/6 1 5e-1 { uns 7 4 9 5 } -1 both G 2 OBJ { lin 1 10 2 }"),
		"a zero multiplier": edited(t, sample, "lin 2 3 1 8 -2", "lin 3 3 1 8 -2 4 0"),
		"branches swapped":  edited(t, sample, "uns 7 4 9 5", "uns 9 5 7 4"),
		"exact last uses":   edited(t, sample, "4 -1 } -1", "4 -1 } 7", "9 5 } -1", "9 5 } 0"),
		"gzip":              string(zipped(t, sample)),
	} {
		claim, err := certificate.Check(t.Context(), iotest.OneByteReader(strings.NewReader(text)), certificate.Options{})
		require.NoError(t, err, name)
		assert.Equal(t, "range 2 2", claim.String(), name)
	}
}

func zipped(t *testing.T, text string) []byte {
	t.Helper()
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, err := io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return data.Bytes()
}

func TestRejectsEveryTruncation(t *testing.T) {
	for _, whole := range []string{strings.TrimSpace(sample), string(zipped(t, sample))} {
		for size := range len(whole) {
			_, err := checkText(t, whole[:size])
			assert.Positive(t, faultOf(t, err).Line)
		}
	}
}

func TestRejectsWrongGzipChecksum(t *testing.T) {
	data := zipped(t, sample)
	data[len(data)-6]++
	_, err := checkText(t, string(data))
	assert.Contains(t, faultOf(t, err).Cause, "compressed data is damaged")
}

func TestFaultNamesItsLine(t *testing.T) {
	_, err := checkText(t, edited(t, sample, "{ rnd 2 3", "{ rnd 2\n3", "cut L 1", "cut L 0"))
	require.EqualError(t, err, "line 23: step cut: the best solution gives the cutoff OBJ <= 1, which does not imply the row")
}

func TestRefusesWhatIsBeyondTheLimits(t *testing.T) {
	for cause, text := range map[string]string{
		"not a VIPR":          "Minimize\n x\nEnd\n",
		`found "2.0"`:         edited(t, sample, "VER 1.1", "VER 2.0"),
		"count is beyond":     edited(t, sample, "CON 4", "CON 1000000000000"),
		"exponent is beyond":  edited(t, sample, "3 1/2 4", "3 1e999999999 4"),
		"more than 1000000":   edited(t, sample, "3 1/2 4", "3 "+strings.Repeat("7", 1_000_001)+" 4"),
		"word is longer":      edited(t, sample, "x y z", strings.Repeat("x", 3<<20)+" y z"),
		"decompressed size":   string(zipped(t, sample+strings.Repeat(" ", 80<<20))),
		"huge exponents":      "VER 1.0 VAR 1 x INT 0 OBJ min 0 CON 600000 0\n" + strings.Repeat("r L 1e10000 1 0 1\n", 40_000),
		`marked "weak"`:       edited(t, sample, "lin 2 0 1", "lin weak { 0 } 2 0 1"),
		`marked "incomplete"`: edited(t, sample, "lin 2 0 1 6 1", "lin incomplete 0 6"),
	} {
		_, err := checkText(t, text)
		fault := faultOf(t, err)
		assert.Contains(t, fault.Cause, cause)
		assert.True(t, fault.Unchecked, cause)
	}
}

func TestReaderFailureIsNoVerdict(t *testing.T) {
	failure := errors.New("disk on fire")
	for _, text := range []string{sample[:200], sample, string(zipped(t, sample)[:100])} {
		_, err := certificate.Check(t.Context(), io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)), certificate.Options{})
		require.ErrorIs(t, err, failure)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := certificate.Check(ctx, strings.NewReader(sample), certificate.Options{})
	require.ErrorIs(t, err, context.Canceled)
}
