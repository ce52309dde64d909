package relaxation

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// PackedBasis holds four states a byte, since every open node keeps a basis.
type PackedBasis []byte

// Pack returns a basis in little space.
func Pack(basis simplex.Basis) PackedBasis {
	packed := make(PackedBasis, (len(basis)+3)/4)
	for j, state := range basis {
		packed[j>>2] |= byte(state) << (j & 3 * 2)
	}
	return packed
}

// Unpack returns the basis of size variables, in the storage of dst.
func (packed PackedBasis) Unpack(dst simplex.Basis, size int) simplex.Basis {
	dst = slices.Grow(dst[:0], size)[:size]
	for j := range dst {
		dst[j] = simplex.State(packed[j>>2] >> (j & 3 * 2) & 3)
	}
	return dst
}
