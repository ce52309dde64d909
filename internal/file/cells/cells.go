// Package cells splits the lines of tables that people and spreadsheets write,
// whichever separator they chose.
package cells

import (
	"encoding/csv"
	"errors"
	"strings"
)

// Separator returns the separator of a table, given its header: a tab, a
// semicolon, a comma or a bar, or else a space, which stands for any blanks.
func Separator(header string) rune {
	for _, c := range "\t;,|" {
		if strings.ContainsRune(strings.TrimSpace(header), c) {
			return c
		}
	}
	return ' '
}

// Split returns the cells of a line, trimmed and without their quotes. Empty
// cells at the end are dropped.
func Split(line string, separator rune) ([]string, error) {
	if separator == ' ' {
		line = strings.ReplaceAll(strings.TrimSpace(line), "\t", " ")
	}
	if strings.TrimSpace(line) == "" {
		return nil, nil
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	row, err := reader.Read()
	if err != nil {
		return nil, errors.New("the line's quotes do not match")
	}
	for k := range row {
		row[k] = strings.TrimSpace(row[k])
	}
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row, nil
}
