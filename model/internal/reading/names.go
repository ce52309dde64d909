package reading

import (
	"encoding/binary"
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

// slot holds a short name itself, so that finding it reads one place in memory.
type slot struct {
	key   key
	entry uint32 // the name's number plus one, or zero if the slot is empty
}

// key is a short name and then its length, or the hash of a longer one and isLong.
type key [12]byte

const (
	longestInKey = len(key{}) - 1
	isLong       = 0xff
)

func (n *Names) keyOf(name []byte) (k key, hash uint32) {
	if hash = uint32(maphash.Bytes(n.seed, name)); len(name) <= longestInKey {
		k[longestInKey] = byte(copy(k[:], name))
	} else {
		binary.LittleEndian.PutUint32(k[:], hash)
		k[longestInKey] = isLong
	}
	return k, hash
}

func (n *Names) hashOf(k *key) uint32 {
	if size := k[longestInKey]; size != isLong {
		return uint32(maphash.Bytes(n.seed, k[:size]))
	}
	return binary.LittleEndian.Uint32(k[:])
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
	s, k := n.probe(name)
	if s.entry != 0 {
		return int(s.entry) - 1, false
	}
	n.names = append(Grown(n.names), n.Keep(name))
	*s = slot{key: k, entry: uint32(len(n.names))}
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
// memory, three times in a row if the name is long. In these tight loops the waits overlap.
func (n *Names) Warm(texts ...[]byte) int {
	const batch = 128
	var room, longRoom [batch]uint32
	hashes, long := room[:0], longRoom[:0]
	for _, text := range texts {
		for i := 0; i < len(text) && len(hashes) < batch; i++ {
			from := i
			for i < len(text) && text[i] > ' ' {
				i++
			}
			if i == from || text[from] < 'A' || text[i-1] == ':' {
				continue
			}
			if hashes = append(hashes, uint32(maphash.Bytes(n.seed, text[from:i]))); i-from > longestInKey {
				long = append(long, hashes[len(hashes)-1])
			}
		}
	}
	mask, touched := uint32(len(n.slots)-1), uint32(0)
	for _, hash := range hashes {
		touched += n.slots[hash&mask].entry
	}
	for k, hash := range long {
		i := hash
		for n.slots[i&mask].entry != 0 && binary.LittleEndian.Uint32(n.slots[i&mask].key[:]) != hash {
			i++
		}
		long[k] = max(n.slots[i&mask].entry, 1) - 1
	}
	for _, number := range long {
		touched += uint32(n.names[number][0])
	}
	n.touched += touched
	return len(hashes)
}

func (n *Names) probe(name []byte) (*slot, key) {
	k, hash := n.keyOf(name)
	for i, mask := hash, uint32(len(n.slots)-1); ; i++ {
		s := &n.slots[i&mask]
		if s.entry == 0 || s.key == k && (len(name) <= longestInKey || n.names[s.entry-1] == string(name)) {
			return s, k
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
		i := n.hashOf(&s.key)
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
