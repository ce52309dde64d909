package claim

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
)

// One reader serves Gurobi's JSON solution, the output of exactcut solve --json
// and the shapes that scripts write:
//
//	{"x": 1, "y": 2.5}
//	{"status": "optimal", "objective": 6, "values": {"x": 1, "y": 2.5}}
//	[{"name": "x", "value": 1}, ["y", 2.5]]
//
// It works on tokens, which keep a number's digits, a repeated key and the line.

// node is a JSON value: a scalar's text, or the members of an object or array.
type node struct {
	key, text string
	line      int
	kind      json.Delim // '{', '[', or 0 for a scalar
	members   []node
}

var valueLists = []string{"values", "variables", "vars", "solution", "primal"}

// member returns the first member that has one of the folded keys, or nil.
func (n *node) member(keys ...string) *node {
	for k := range n.members {
		if slices.Contains(keys, strings.ToLower(n.members[k].key)) {
			return &n.members[k]
		}
	}
	return nil
}

type jsonParser struct {
	*reader
	decoder *json.Decoder
	counted int64 // the offset up to which lines have been counted
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	offset := p.decoder.InputOffset()
	p.at += strings.Count(p.text[p.counted:offset], "\n")
	p.counted = offset
	return token, err
}

func (p *jsonParser) fault(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return p.cutOff("its JSON is closed")
	}
	return p.fail("the JSON is damaged: %w", err)
}

func (p *jsonParser) parse(depth int) (node, error) {
	token, err := p.token()
	if err != nil {
		return node{}, p.fault(err)
	}
	n := node{line: p.at}
	switch t := token.(type) {
	case string:
		n.text = t
	case json.Number:
		n.text = t.String()
	case bool:
		if n.text = "0"; t {
			n.text = "1"
		}
	case json.Delim:
		if err := textfile.CheckDepth(depth + 1); err != nil {
			return n, p.fail("%w", err)
		}
		n.kind = t
		err = p.parseMembers(&n, depth+1)
	}
	return n, err
}

func (p *jsonParser) parseMembers(n *node, depth int) error {
	for p.decoder.More() {
		var key node
		var err error
		if n.kind == '{' {
			if key, err = p.parse(depth); err != nil {
				return err
			}
		}
		member, err := p.parse(depth)
		if err != nil {
			return err
		}
		member.key = key.text
		const longestPair = 2 // a longer list of bare values means nothing, so its tail is not kept
		if n.kind == '{' || member.kind != 0 || len(n.members) <= longestPair {
			n.members = append(n.members, member)
		}
	}
	if _, err := p.token(); err != nil {
		return p.fault(err)
	}
	return nil
}

func readJSON(r *reader) error {
	p := jsonParser{reader: r, decoder: json.NewDecoder(strings.NewReader(r.text))}
	p.decoder.UseNumber()
	r.at = 1
	root, err := p.parse(0)
	if err != nil {
		return err
	}
	if _, err := p.token(); !errors.Is(err, io.EOF) {
		return r.fail("more text follows the JSON: expected one solution")
	}
	if info := root.member("solutioninfo"); info != nil {
		return r.gurobiJSON(info, root.member("vars"))
	}
	r.claim.Format, r.omission, r.continuous, r.unknownWriter = "JSON", eitherWay, maybeLeftOut, true
	if root.kind == '[' {
		return r.jsonValues(&root)
	}
	return r.jsonObject(&root)
}

// jsonObject reads an object that holds the values, or a list of them, beside
// any status and objective.
func (r *reader) jsonObject(root *node) error {
	list := root.member(valueLists...)
	if list != nil && list.kind == 0 {
		list = nil
	}
	flat := node{kind: '{', line: root.line, members: root.members[:0]}
	for _, m := range root.members {
		r.at = m.line
		isMeta := false
		if (list != nil || !r.names.has(m.key)) && m.kind == 0 {
			var err error
			if isMeta, err = r.setMeta(m.key, m.text); err != nil {
				return err
			}
		}
		if !isMeta && list == nil {
			flat.members = append(flat.members, m)
		}
	}
	if list != nil {
		return r.jsonValues(list)
	}
	if r.claim.Status != "" && !slices.ContainsFunc(flat.members, func(m node) bool { return r.names.has(m.key) }) {
		return r.withoutPoint() // the rest are statistics
	}
	return r.jsonValues(&flat)
}

func (r *reader) jsonValues(list *node) error {
	if r.claim.Status != "" && !r.claim.Status.HasPoint() {
		return nil
	}
	for k := range list.members {
		m := &list.members[k]
		r.at = m.line
		name, value := &node{text: m.key}, m
		switch {
		case m.kind == '[' && list.kind == '[' && len(m.members) == 2:
			name, value = &m.members[0], &m.members[1]
		case m.kind == '{' && list.kind == '[':
			name, value = m.member(nameHeadings...), m.member(valueHeadings...)
		case m.kind == '{':
			value = m.member(valueHeadings...)
		case list.kind == '[':
			name = nil
		}
		if name == nil || value == nil || value.kind != 0 {
			return r.fail("expected a variable's name and its value")
		}
		if err := r.set(name.text, value.text); err != nil {
			return err
		}
	}
	if len(list.members) == 0 && r.omission != omitsZeros {
		return r.withoutPoint()
	}
	return nil
}
