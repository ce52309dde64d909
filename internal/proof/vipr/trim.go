package vipr

import (
	"cmp"
	"errors"
	"slices"
)

// Trimmed is the steps that some rows depend on, numbered afresh.
type Trimmed struct {
	w *Writer
	// By old number: the last step that cites a row, and its new number.
	lastUse, index []int32
	size           int // of the derivations that are kept
	// uses counts the citations of each bound of the model.
	uses []int64
	// onObjective marks the rows whose terms are OBJ, by old number.
	onObjective  []bool
	usesSolution bool
}

// Values of lastUse that are no step.
const (
	unused = 0
	kept   = -1
)

var errForward = errors.New("internal fault, please report it: a step cites a row that does not precede it")

// Trim finds what the roots depend on, in one pass from the last step to the
// first. No step may be added after it.
func (w *Writer) Trim(roots ...Ref) (*Trimmed, error) {
	s := &w.spool
	if s.err != nil {
		return nil, s.err
	}
	t := &Trimmed{w: w, lastUse: make([]int32, s.next), index: make([]int32, s.next), onObjective: make([]bool, s.next)}
	t.uses = make([]int64, w.bounds)
	for _, root := range roots {
		t.lastUse[root] = kept
	}
	var data []byte
	var steps []Draft
	for k, b := range slices.Backward(s.blocks) {
		if !t.needs(b) {
			continue
		}
		var err error
		if data, err = s.load(k, data); err != nil {
			return nil, err
		}
		steps = steps[:0]
		for rest := data; len(rest) > 0; {
			var d Draft
			d, rest = cutRecord(rest)
			steps = append(steps, d)
		}
		for at := len(steps) - 1; at >= 0; at-- {
			if err := t.visit(b.first+Ref(at), &steps[at]); err != nil {
				return nil, err
			}
		}
	}
	next := int32(0)
	for i := range t.index {
		if t.index[i] = next; i < len(w.given) || t.lastUse[i] != unused {
			next++
		}
	}
	t.size = int(next) - len(w.given)
	return t, nil
}

func (t *Trimmed) needs(b block) bool {
	return slices.ContainsFunc(t.lastUse[b.first:b.end], func(use int32) bool { return use != unused })
}

func (t *Trimmed) visit(step Ref, d *Draft) error {
	if t.lastUse[step] == unused {
		return nil
	}
	t.onObjective[step], t.usesSolution = d.traits&onObjective != 0, t.usesSolution || d.traits&bySolution != 0
	for k := range d.count() {
		cited := d.ref(k)
		if cited >= step {
			return errForward
		}
		if t.lastUse[cited] == unused {
			t.lastUse[cited] = int32(step)
		}
		if int(cited) < len(t.uses) {
			t.uses[cited]++
		}
	}
	return nil
}

// rankBounds gives the bounds that are cited most the shortest numbers, and returns the
// given rows in their new order. Those with numbers of one length keep the model's.
func (t *Trimmed) rankBounds() []givenRow {
	order := make([]int, len(t.uses))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(t.uses[b], t.uses[a]) })
	for from, to := 0, 10; from < len(order); from, to = to, 10*to {
		slices.Sort(order[from:min(to, len(order))])
	}
	given := slices.Clone(t.w.given)
	for place, i := range order {
		given[place], t.index[i] = t.w.given[i], int32(place)
	}
	return given
}

// Index returns the new number of a row that is kept.
func (t *Trimmed) Index(ref Ref) Ref { return Ref(t.index[ref]) }

// eachKept visits the steps of block k that are kept. It returns its buffer for reuse.
func (t *Trimmed) eachKept(k int, buffer []byte, visit func(Ref, *Draft)) ([]byte, error) {
	b := t.w.spool.blocks[k]
	if !t.needs(b) {
		return buffer, nil
	}
	buffer, err := t.w.spool.load(k, buffer)
	if err != nil {
		return buffer, err
	}
	var d Draft
	for step, rest := b.first, buffer; len(rest) > 0; step++ {
		if d, rest = cutRecord(rest); t.lastUse[step] != unused {
			visit(step, &d)
		}
	}
	return buffer, nil
}
