package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

// instance is one model of a folder.
type instance struct {
	set, name string
	source    string
	expected  expectation

	// What prepare finds:
	path               string // the file that every solver gets
	integers, maximize bool
}

var modelSuffix = regexp.MustCompile(`\.(mps|lp)(\.gz)?$`)

func listInstances(folder string, c *config) ([]*instance, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	expected, err := readExpected(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return nil, err
	}
	var list []*instance
	for _, file := range files {
		name := modelSuffix.ReplaceAllString(file.Name(), "")
		if name != file.Name() && c.selects(name) {
			list = append(list, &instance{set: filepath.Base(folder), name: name, source: filepath.Join(folder, file.Name()), expected: expected[file.Name()]})
		}
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("%s holds no model that the filters admit", folder)
	}
	return list, nil
}

// prepare writes the model into dir, unzipped, and shuffled unless seed is 0.
func (in *instance) prepare(dir string, seed uint64) error {
	m, err := modelfile.Read(in.source, modelfile.Options{})
	if err != nil {
		return err
	}
	in.integers, in.maximize = m.HasIntegers(), m.Maximize
	if seed == 0 {
		in.path = filepath.Join(dir, "model"+filepath.Ext(strings.TrimSuffix(in.source, ".gz")))
		return unzip(in.source, in.path)
	}
	name := fnv.New64a()
	name.Write([]byte(in.name))
	shuffle(m, rand.New(rand.NewPCG(seed, name.Sum64())))
	in.path = filepath.Join(dir, "model.mps")
	return modelfile.Write(in.path, m, modelfile.WriteOptions{})
}

func unzip(from, to string) error {
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var text io.Reader = file
	if strings.HasSuffix(from, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			return err
		}
	}
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, text)
	return errors.Join(err, target.Close())
}

// shuffle permutes the rows and columns of m, and renames them so that no trace
// of the old order is left.
func shuffle(m *model.Model, rng *rand.Rand) {
	place := rng.Perm(len(m.Vars))
	for j, v := range slices.Clone(m.Vars) {
		v.Name = fmt.Sprint("C", place[j])
		m.Vars[place[j]] = v
	}
	rng.Shuffle(len(m.Rows), func(a, b int) { m.Rows[a], m.Rows[b] = m.Rows[b], m.Rows[a] })
	for i := range m.Rows {
		r := &m.Rows[i]
		r.Name = fmt.Sprint("R", i)
		for k := range r.Terms {
			r.Terms[k].Var = place[r.Terms[k].Var]
		}
		slices.SortFunc(r.Terms, func(a, b model.Term) int { return a.Var - b.Var })
	}
	m.Name, m.ObjectiveName = "SHUFFLED", "COST"
}
