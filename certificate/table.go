package certificate

// table is a list that grows by pages, so that a long one is never copied.
type table[T any] struct {
	pages [][]T
	size  int
}

const pageSize = 512

func (t *table[T]) add(x T) {
	if t.size%pageSize == 0 {
		t.pages = append(t.pages, make([]T, pageSize))
	}
	*t.at(int32(t.size)) = x
	t.size++
}

func (t *table[T]) at(i int32) *T { return &t.pages[uint32(i)/pageSize][uint32(i)%pageSize] }

// shelf is a list whose items can be dropped. One that is dropped takes four
// bytes, and reads as the zero value, which must not be changed.
type shelf[T any] struct {
	places table[int32] // in items, whose first is the zero value
	items  table[T]
	free   []int32
	size   int
}

func (s *shelf[T]) add(x T) {
	if s.size++; s.items.size == 0 {
		s.items.add(*new(T))
	}
	last := len(s.free) - 1
	if last < 0 {
		s.places.add(int32(s.items.size))
		s.items.add(x)
		return
	}
	s.places.add(s.free[last])
	*s.items.at(s.free[last]), s.free = x, s.free[:last]
}

func (s *shelf[T]) at(i int32) *T { return s.items.at(*s.places.at(i)) }

// drop removes item i, which must be there.
func (s *shelf[T]) drop(i int32) {
	place := s.places.at(i)
	*s.items.at(*place), s.free = *new(T), append(s.free, *place)
	*place = 0
}
