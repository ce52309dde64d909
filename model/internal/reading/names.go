package reading

import (
	"hash/maphash"
	"strings"
)

// Names numbers distinct names in the order of their arrival. It does the work of
// a map[string]int without an allocation for each name, and gives the garbage
// collector little to scan. Its zero value is empty.
type Names struct {
	seed    maphash.Seed
	slots   []slot // open addressing, at most half full
	names   []string
	arena   strings.Builder
	touched uint32 // what Warm has read, so that no compiler drops the reads
}

type slot struct {
	hash  uint32
	entry uint32 // the name's number plus one, or zero if the slot is empty
}

// Len returns how many names there are.
func (n *Names) Len() int { return len(n.names) }

// Name returns the name with the given number.
func (n *Names) Name(number int) string { return n.names[number] }

// Find returns the number of name.
func (n *Names) Find(name []byte) (number int, found bool) {
	if len(n.names) == 0 {
		return 0, false
	}
	s, _ := n.probe(name)
	return int(s.entry) - 1, s.entry != 0
}

// Has reports whether name has a number.
func (n *Names) Has(name []byte) bool {
	_, found := n.Find(name)
	return found
}

// Add returns the number of name, giving it the next one if it is new.
func (n *Names) Add(name []byte) (number int, isNew bool) {
	if 2*len(n.names) >= len(n.slots) {
		n.grow()
	}
	s, hash := n.probe(name)
	if s.entry != 0 {
		return int(s.entry) - 1, false
	}
	n.names = append(Grown(n.names), n.Keep(name))
	*s = slot{hash: hash, entry: uint32(len(n.names))}
	return len(n.names) - 1, true
}

// Keep returns a lasting copy of text, without numbering it.
func (n *Names) Keep(text []byte) string {
	const arenaSize = 4 << 10
	if n.arena.Cap()-n.arena.Len() < len(text) {
		n.arena.Reset()
		n.arena.Grow(max(arenaSize, len(text)))
	}
	n.arena.Write(text)
	return n.arena.String()[n.arena.Len()-len(text):]
}

// Warm brings the entries of the first names in the texts into the cache, and
// returns how many it found. Once the table outgrows the cache, a look-up waits for
// memory three times in a row. In these tight loops the waits overlap.
func (n *Names) Warm(texts ...[]byte) int {
	const batch = 128
	var room [batch]uint32
	found := room[:0]
	for _, text := range texts {
		for i := 0; i < len(text) && len(found) < batch; i++ {
			from := i
			for i < len(text) && text[i] > ' ' {
				i++
			}
			if i > from && text[from] >= 'A' && text[i-1] != ':' {
				found = append(found, uint32(maphash.Bytes(n.seed, text[from:i])))
			}
		}
	}
	mask := uint32(len(n.slots) - 1)
	for _, hash := range found {
		n.touched += n.slots[hash&mask].entry
	}
	for k, hash := range found {
		i := hash
		for n.slots[i&mask].entry != 0 && n.slots[i&mask].hash != hash {
			i++
		}
		found[k] = max(n.slots[i&mask].entry, 1) - 1
	}
	for _, number := range found {
		n.touched += uint32(n.names[number][0])
	}
	return len(found)
}

func (n *Names) probe(name []byte) (*slot, uint32) {
	hash, mask := uint32(maphash.Bytes(n.seed, name)), uint32(len(n.slots)-1)
	for i := hash; ; i++ {
		s := &n.slots[i&mask]
		if s.entry == 0 || s.hash == hash && n.names[s.entry-1] == string(name) {
			return s, hash
		}
	}
}

func (n *Names) grow() {
	const firstSize = 256
	if n.slots == nil {
		n.seed = maphash.MakeSeed()
	}
	old := n.slots
	n.slots = make([]slot, max(firstSize, 2*len(old)))
	mask := uint32(len(n.slots) - 1)
	for _, s := range old {
		if s.entry == 0 {
			continue
		}
		i := s.hash
		for n.slots[i&mask].entry != 0 {
			i++
		}
		n.slots[i&mask] = s
	}
}

// Grown returns list with room for one more element. It doubles a full list,
// where append would copy a long one five times over as it grows.
func Grown[T any](list []T) []T {
	const firstSize = 32
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, max(firstSize, 2*len(list))), list...)
}
