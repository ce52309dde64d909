package model

// Var returns the first variable with the given name, for reading or changing, or
// nil. It searches the list, and the pointer is good until the list grows.
func (m *Model) Var(name string) *Var {
	for j := range m.Vars {
		if m.VarName(j) == name {
			return &m.Vars[j]
		}
	}
	return nil
}

// Row is [Model.Var] for rows.
func (m *Model) Row(name string) *Row {
	for i := range m.Rows {
		if m.RowName(i) == name {
			return &m.Rows[i]
		}
	}
	return nil
}

// VarIndices maps each name to the index of the first variable that has it.
func (m *Model) VarIndices() map[string]int { return indices(len(m.Vars), m.VarName) }

// RowIndices maps each name to the index of the first row that has it.
func (m *Model) RowIndices() map[string]int { return indices(len(m.Rows), m.RowName) }

func indices(size int, name func(int) string) map[string]int {
	index := make(map[string]int, size)
	for k := size - 1; k >= 0; k-- {
		index[name(k)] = k
	}
	return index
}
