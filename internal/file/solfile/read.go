package solfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/rational"
)

// Read reads a solution from UTF-8 text. Errors name the file and the line.
func Read(file string, r io.Reader) (*Solution, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	p := parser{rest: string(text)}
	if err := p.parse(); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", file, max(p.line, 1), err)
	}
	return &p.Solution, nil
}

var errCutShort = errors.New(`the file is cut short: it should close with "end"`)

type parser struct {
	Solution
	rest   string
	line   int
	budget textfile.Budget
}

// next splits the next line that is neither blank nor a comment.
func (p *parser) next() (name, value string, err error) {
	var line string
	for line == "" || line[0] == '#' {
		if p.rest == "" {
			return "", "", errCutShort
		}
		line, p.rest, _ = strings.Cut(p.rest, "\n")
		line = strings.TrimSpace(line)
		p.line++
	}
	if line[0] != '"' {
		name = strings.Fields(line)[0]
		return name, strings.TrimSpace(line[len(name):]), nil
	}
	prefix, err := strconv.QuotedPrefix(line)
	if err != nil {
		return "", "", errors.New("a quoted name is malformed")
	}
	name, err = strconv.Unquote(prefix)
	return name, strings.TrimSpace(line[len(prefix):]), err
}

func (p *parser) parse() error {
	keyword, value, err := p.next()
	if err != nil || !strings.EqualFold(keyword, magic) {
		return fmt.Errorf("a solution file starts with %q", magic)
	}
	if n, err := strconv.Atoi(value); err != nil || n < 1 || n > version {
		return fmt.Errorf("this release reads solution files up to version %d, not %.20q", version, value)
	}
	seen := map[string]bool{}
	for {
		if keyword, value, err = p.next(); err != nil {
			return err
		}
		keyword = strings.ToLower(keyword)
		if keyword == "end" {
			return p.finish()
		}
		if seen[keyword] {
			return fmt.Errorf("%q stands twice", keyword)
		}
		seen[keyword] = true
		if err := p.field(keyword, value); err != nil {
			return err
		}
	}
}

func (p *parser) finish() error {
	if _, _, err := p.next(); !errors.Is(err, errCutShort) {
		return errors.New(`text follows "end"`)
	}
	if p.Status == "" {
		return errors.New("the file states no status")
	}
	return nil
}

func (p *parser) field(keyword, value string) (err error) {
	switch keyword {
	case "status":
		p.Status = strings.ToLower(value)
		if !slices.Contains([]string{"optimal", "infeasible", "unbounded", "limit", "unproven"}, p.Status) {
			return fmt.Errorf("unknown status %.40q", value)
		}
		return nil
	case "objective":
		p.Objective = new(rational.Rat)
		return p.Objective.UnmarshalText([]byte(value))
	case "bound":
		p.Bound = new(rational.Rat)
		return p.Bound.UnmarshalText([]byte(value))
	}
	for _, l := range p.lists() {
		if l.keyword == keyword {
			*l.entries, err = p.entries(value)
			return err
		}
	}
	return fmt.Errorf("unknown keyword %.40q; is a list longer than it says?", keyword)
}

func (p *parser) entries(length string) ([]Entry, error) {
	count, err := strconv.Atoi(length)
	if err != nil || count < 0 {
		return nil, fmt.Errorf("%.40q is not the length of a list", length)
	}
	entries := []Entry{}
	for range count {
		name, text, err := p.next()
		if err != nil {
			return nil, err
		}
		if text == "" {
			return nil, fmt.Errorf("%.40q has no value; is the list shorter than it says?", name)
		}
		value, err := rational.Parse(text)
		if err == nil {
			err = ChargeValue(&p.budget, value, len(text))
		}
		if err != nil {
			return nil, fmt.Errorf("the value of %.40q: %w", name, err)
		}
		entries = append(entries, Entry{name, value, p.line})
	}
	return entries, nil
}

// ChargeValue charges for a value of a solution several times over. Whoever reads
// it goes on to make others as long: its interval, its rounding, its terms.
func ChargeValue(budget *textfile.Budget, x rational.Rat, textSize int) (err error) {
	const copies = 8
	for k := 0; k < copies && err == nil; k++ {
		err = budget.ChargeNumber(x, textSize)
	}
	return err
}
