// Package cluster proves one model in many sittings and on many machines, which
// share nothing but a folder.
//
// A part is the model with some splits added as rows. Whoever works on it leaves a
// record: a tree of further splits whose leaves are closed or open, and the steps
// that prove a bound on each leaf. An open leaf is a part in its turn. Join carries
// all steps into one certificate, in which the added rows are assumptions.
//
// A record is named by the model and the splits, so it says the same thing whoever
// wrote it and whenever. That is why workers may be killed, repeated or late. With
// proofs, nothing here is trusted: package certificate checks what Join concludes.
package cluster

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/zstd"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// version covers all files of a folder.
const version = 1

const (
	manifestName = "split.json"
	modelName    = "model.json.zst"
	partsName    = "parts"
	pointsName   = "points"
)

// Plan is what is settled when a folder is made.
type Plan struct {
	// Parts is the most parts into which the model is first divided.
	Parts int `json:"parts"`
	// Proofs says that records hold their steps. Otherwise they are trusted.
	Proofs bool `json:"proofs"`
	// SearchNodes, unless it is 0, is the least number of nodes before the model is divided.
	SearchNodes int64 `json:"search_nodes"`
}

type manifest struct {
	Version int    `json:"exactcut_split"`
	Digest  string `json:"digest"` // SHA-256 of the model's JSON
	Plan
}

// Folder is a split model.
type Folder struct {
	Model *model.Model
	manifest
	dir string
}

// ErrNoSplit is in the chain of the error of [Open] on a folder that [Create] has not finished.
var ErrNoSplit = errors.New("holds no split model")

// Create makes a folder whose only part is the whole of m.
func Create(dir string, m *model.Model, plan Plan) (*Folder, error) {
	if err := errors.Join(m.Validate(), m.RequireLinear("a split or a checkpoint")); err != nil {
		return nil, err
	}
	text, err := json.Marshal(m)
	if err != nil {
		return nil, err
	}
	f := &Folder{Model: m, manifest: manifest{version, digest(text), plan}, dir: dir}
	if _, err := os.Stat(f.path(manifestName)); err == nil {
		return nil, fmt.Errorf("%s holds a split model already; give another folder, or remove this one", dir)
	}
	if err := f.makeFolders(); err != nil {
		return nil, err
	}
	err = atomicfile.Write(f.path(modelName), func(w io.Writer) error {
		packed, err := zstd.NewWriter(w)
		if err != nil {
			return err
		}
		_, err = packed.Write(text)
		return errors.Join(err, packed.Close())
	})
	if err != nil {
		return nil, err
	}
	// The manifest comes last, so a folder that has one is whole.
	return f, atomicfile.Write(f.path(manifestName), func(w io.Writer) error { return json.NewEncoder(w).Encode(f.manifest) })
}

func (f *Folder) makeFolders() error {
	for _, name := range [...]string{partsName, pointsName} {
		if err := os.MkdirAll(f.path(name), 0o777); err != nil {
			return atomicfile.Fault(f.dir, err)
		}
	}
	return nil
}

// Open reads the model of a folder.
func Open(dir string) (*Folder, error) {
	f := &Folder{dir: dir}
	text, err := os.ReadFile(f.path(manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s %w: it has no %s, which exactcut split writes", dir, ErrNoSplit, manifestName)
	}
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &f.manifest); err != nil || f.Version < 1 {
		return nil, textfile.Errorf(f.path(manifestName), 0, "the file is damaged, or is not exactcut's")
	}
	if f.Version > version {
		return nil, textfile.Errorf(f.path(manifestName), 0, "the folder has version %d, and this release reads up to %d", f.Version, version)
	}
	return f, f.readModel()
}

func (f *Folder) readModel() error {
	file, err := textfile.Open(f.path(modelName))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var text bytes.Buffer
	if _, err = text.ReadFrom(file.Binary()); err == nil && digest(text.Bytes()) != f.Digest {
		err = errors.New("this is not the model that was split: its digest differs")
	}
	if err == nil {
		err = json.Unmarshal(text.Bytes(), &f.Model)
	}
	if err == nil {
		err = f.Model.Validate()
	}
	if err != nil {
		return &textfile.Error{File: file.Name(), Cause: err}
	}
	return nil
}

// Holds reports whether m is the folder's model.
func (f *Folder) Holds(m *model.Model) bool {
	// Both pass through this release's encoding, which need not be that of the folder's.
	given, errGiven := json.Marshal(m)
	held, errHeld := json.Marshal(f.Model)
	return errGiven == nil && errHeld == nil && bytes.Equal(given, held)
}

func (f *Folder) path(elem ...string) string {
	return filepath.Join(append([]string{f.dir}, elem...)...)
}

// flip turns a value of the objective into a loss, which is minimised, and back.
func (f *Folder) flip(x rational.Rat) rational.Rat {
	if f.Model.Maximize {
		return x.Neg()
	}
	return x
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// nameLength is the part of a digest that names a file: 128 bits.
const nameLength = 32

// Files returns the paths that no output may replace.
func (f *Folder) Files() []string { return []string{f.path(manifestName), f.path(modelName)} }
