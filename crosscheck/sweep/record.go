package sweep

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
)

const (
	formatName = "exactcut-sweep"
	// A record takes the earliest version that can hold it, so that a release which
	// does not know rounds still reads the others.
	cutsVersion, roundsVersion = 1, 2
	roundsMethod               = "rounds"
	// opening starts every record that this package writes.
	opening = `{"format":"` + formatName + `",`
)

// Variant is all that decides a run, besides the model and the two ε.
type Variant struct {
	// Method is "rounds", or empty for the paper's method.
	Method string `json:"method,omitempty"`
	crosscheck.Rounds
	Cut          cuts.Family          `json:"cut"`
	Rule         cuts.Rule            `json:"rule"`
	Precision    crosscheck.Precision `json:"precision"`
	LiteralSlack bool                 `json:"literal_slack"`
	NoGuard      bool                 `json:"no_guard"`
	PivotLimit   int64                `json:"pivot_limit"`
}

// Record is one run of a sweep, and one line of its file.
type Record struct {
	Model string `json:"model"`
	// Digest tells apart models that share a name.
	Digest string  `json:"digest"`
	Eps1   float64 `json:"eps1"`
	Eps2   float64 `json:"eps2"`
	Variant
	crosscheck.Report
	// Grid is the size of the sweep that made the run, by which a part of its
	// records is known for a part. It is zero for a single crosscheck, and in the
	// records of the first release.
	Grid Extent `json:"grid,omitzero"`
}

// Extent counts the models of a sweep, and its values of each ε.
type Extent struct {
	Models int `json:"models"`
	Eps1   int `json:"eps1"`
	Eps2   int `json:"eps2"`
}

// Covering returns the least extent that holds both e and f.
func (e Extent) Covering(f Extent) Extent {
	return Extent{max(e.Models, f.Models), max(e.Eps1, f.Eps1), max(e.Eps2, f.Eps2)}
}

func (e Extent) isPossible() bool {
	return min(e.Models, e.Eps1, e.Eps2) >= 0 && max(e.Models, e.Eps1, e.Eps2) <= mostRuns
}

// NewRecord returns the record of a single crosscheck.
func NewRecord(m Model, twin crosscheck.Options, report *crosscheck.Report) Record {
	r := recordOf(twin)
	r.Model, r.Digest, r.Report = m.Name, digest(m.Model), *report
	return r
}

// recordOf returns the part of a record that the options decide.
func recordOf(twin crosscheck.Options) Record {
	c := twin.Cuts
	r := Record{Eps1: twin.Eps1, Eps2: twin.Eps2, Variant: Variant{
		Cut: c.Family, Rule: c.Rule, Precision: twin.Precision, LiteralSlack: c.LiteralSlack, NoGuard: c.NoGuard,
		PivotLimit: cmp.Or(twin.PivotLimit, crosscheck.DefaultPivotLimit),
	}}
	if r.Tolerances, r.Rounds = twin.EffectiveTolerances(), twin.Rounds; r.Count > 0 {
		r.Method = roundsMethod
	}
	return r
}

// key identifies a run.
type key struct {
	model string
	Variant
	tolerances crosscheck.Tolerances
	eps1, eps2 float64
}

func (r *Record) key() key { return key{r.Model, r.Variant, r.Tolerances, r.Eps1, r.Eps2} }

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type line struct {
	header
	Record
}

func (r *Record) encode() ([]byte, error) {
	version := cutsVersion
	if r.Method == roundsMethod {
		version = roundsVersion
	}
	text, err := json.Marshal(line{header{formatName, version}, *r})
	return append(text, '\n'), err
}

func decode(text []byte) (Record, error) {
	var l line
	err := json.Unmarshal(text, &l)
	outcomes := []crosscheck.Outcome{
		crosscheck.Agrees, crosscheck.Suboptimal, crosscheck.InfeasiblePoint, crosscheck.WrongStatus, crosscheck.Stalled,
		crosscheck.HarmfulCut,
	}
	switch {
	case l.Format == formatName && (l.Version < 1 || l.Version > roundsVersion):
		err = fmt.Errorf("this release reads sweep records up to version %d, not %d", roundsVersion, l.Version)
	case err != nil:
		err = fmt.Errorf("not a sweep record: %w", err)
	case l.Format != formatName:
		err = fmt.Errorf("not a sweep record: its format is not %q", formatName)
	case !slices.Contains(outcomes, l.Outcome):
		err = fmt.Errorf("unknown outcome %.40q", l.Outcome)
	case l.Eps1 < 0 || l.Eps2 < 0:
		err = errors.New("an ε is negative")
	case !l.fitsMethod():
		err = fmt.Errorf("the fields are not those of the method %.40q", cmp.Or(l.Method, "cuts"))
	case !l.Grid.isPossible():
		err = errors.New("no sweep has a grid of that size")
	}
	return l.Record, err
}

// fitsMethod reports whether r has the parts that go with its method, and no others.
func (r *Record) fitsMethod() bool {
	isRounds := r.Method == roundsMethod
	fits := (isRounds || r.Method == "") && isRounds == (r.Count > 0) && isRounds == (r.RoundsReport != nil)
	for _, s := range r.Samples {
		fits = fits && isRounds == (s.RoundSample != nil)
	}
	return fits && (r.FirstInvalidCut == nil || isRounds == (r.FirstInvalidCut.Witness != nil))
}

// Read reads the records of a file, which errors call name. If the last line was
// cut short, as a kill may leave it, torn is its length.
func Read(name string, r io.Reader) (records []Record, torn int, err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, textfile.MaxLine)
	var unfinished error // a fault only if a line follows
	for number := 1; lines.Scan(); number++ {
		if unfinished != nil {
			return nil, 0, unfinished
		}
		text := lines.Bytes()
		if len(bytes.TrimSpace(text)) == 0 {
			continue
		}
		record, err := decode(text)
		if err == nil {
			records = append(records, record)
			continue
		}
		torn, unfinished = len(text), &textfile.Error{File: name, Line: number, Cause: err}
		if !isTorn(text) {
			return nil, 0, unfinished
		}
	}
	if err := lines.Err(); err != nil {
		return nil, 0, fmt.Errorf("reading %s: %w", name, err)
	}
	return records, torn, nil
}

// isTorn reports whether text is the beginning of a record, and no more.
func isTorn(text []byte) bool {
	shared := min(len(text), len(opening))
	return string(text[:shared]) == opening[:shared] &&
		errors.Is(json.NewDecoder(bytes.NewReader(text)).Decode(&header{}), io.ErrUnexpectedEOF)
}

// Join returns the records without repeats, in an order that depends on nothing
// but their content. It refuses two different models of one name.
func Join(records []Record) ([]Record, error) {
	digests, places := map[string]string{}, map[key]int{}
	var joined []Record
	for _, r := range records {
		if digest, seen := digests[r.Model]; seen && digest != r.Digest {
			return nil, fmt.Errorf("the records are of two different models called %s", r.Model)
		}
		digests[r.Model] = r.Digest
		if k, seen := places[r.key()]; !seen {
			places[r.key()], joined = len(joined), append(joined, r)
		} else if r.Grid = r.Grid.Covering(joined[k].Grid); r.Samples != nil {
			joined[k] = r
		} else {
			joined[k].Grid = r.Grid
		}
	}
	slices.SortFunc(joined, func(a, b Record) int {
		if order := cmp.Compare(a.Model, b.Model); order != 0 {
			return order
		}
		return slices.Compare(a.rank(), b.rank())
	})
	return joined, nil
}

// rank lists the numbers of a key, the most significant first.
func (r *Record) rank() []float64 {
	bit := func(set bool) float64 {
		if set {
			return 1
		}
		return 0
	}
	t, o := r.Tolerances, r.Rounds
	return []float64{
		float64(o.Count), float64(o.Rows), float64(o.Dives), float64(o.Points), float64(o.NodeLimit), float64(o.Search),
		o.Drop, o.RelaxSide, o.RelaxRelative, o.MaxRange, float64(o.MaxSupport), o.SupportShare,
		float64(r.Cut), float64(r.Rule), float64(r.Precision.Bits()), float64(r.Precision), bit(r.LiteralSlack), bit(r.NoGuard),
		float64(r.PivotLimit), t.Pivot, t.Feasibility, t.Tie, r.Eps1, r.Eps2,
	}
}

// digest hashes the numbers of a model. Files of version 1 hold it, so what is
// hashed must never change.
func digest(m *model.Model) string {
	hash := sha256.New()
	bound := func(b model.Bound) string {
		if !b.Finite {
			return "none"
		}
		return b.Value.String()
	}
	fmt.Fprintln(hash, m.Maximize, m.Constant)
	for _, v := range m.Vars {
		fmt.Fprintln(hash, "var", v.Cost, bound(v.Lower), bound(v.Upper), v.Integer)
	}
	for _, r := range m.Rows {
		fmt.Fprintln(hash, "row", bound(r.Lower), bound(r.Upper))
		for _, t := range r.Terms {
			fmt.Fprintln(hash, t.Var, t.Coef)
		}
	}
	const kept = 8 // bytes: enough against accidents
	return fmt.Sprintf("%x", hash.Sum(nil)[:kept])
}
