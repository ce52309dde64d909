// Package atomicfile writes files that appear under their names only when whole,
// so that a full disk or an interrupt never damages what was there.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/exactcut/exactcut/internal/crash"
)

// File is an output in the making.
type File struct {
	*os.File
	name   string // as the user gave it
	target string // what Commit replaces; empty for a device or pipe, written in place
}

// Create starts a file that will replace path. It fails at once if path cannot
// be written.
func Create(path string) (*File, error) {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	info, err := os.Stat(path)
	exists := err == nil
	if !exists && !errors.Is(err, fs.ErrNotExist) {
		return nil, Fault(path, err)
	}
	if exists {
		old, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, Fault(path, err)
		}
		if !info.Mode().IsRegular() {
			return &File{File: old, name: path}, nil
		}
		_ = old.Close() // opened only to test the permission
	}
	temp, err := createIn(filepath.Dir(target))
	if err != nil {
		return nil, Fault(path, err)
	}
	if exists {
		_ = temp.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	return &File{File: temp, name: path, target: target}, nil
}

func createIn(dir string) (*os.File, error) {
	name := filepath.Join(dir, fmt.Sprintf(".exactcut-%016x.tmp", rand.Uint64()))
	crash.Cleanup(func() { _ = os.Remove(name) }) // the name is never used again, so this need not be cancelled
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
}

// Scratch returns a temporary file on the same disk as f. The caller closes and
// removes it.
func (f *File) Scratch() (*os.File, error) {
	dir := os.TempDir()
	if f.target != "" {
		dir = filepath.Dir(f.target)
	}
	scratch, err := createIn(dir)
	return scratch, Fault(f.name, err)
}

// Commit gives the file its name.
func (f *File) Commit() error {
	err := f.Close()
	if err == nil && f.target != "" {
		err = os.Rename(f.Name(), f.target)
	}
	if err != nil {
		f.Discard()
	}
	return Fault(f.name, err)
}

// Discard drops the file. After Commit it does nothing, so it can be deferred.
func (f *File) Discard() {
	_ = f.Close()
	if f.target != "" {
		_ = os.Remove(f.Name())
	}
}

// Check reports whether path could be written, and leaves it as it is.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil // opening and closing a pipe would end its reader
	}
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}

// Write replaces path by what fill writes, or leaves it as it is on any error.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	buffered := bufio.NewWriterSize(f, 1<<16)
	if err := fill(buffered); err != nil {
		return Fault(path, err)
	}
	if err := buffered.Flush(); err != nil {
		return Fault(path, err)
	}
	return f.Commit()
}

// Fault words an error in writing path, without the temporary file's name. It
// returns nil for nil.
func Fault(path string, err error) error {
	if err == nil {
		return nil
	}
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	switch {
	case errors.As(err, &pathErr):
		err = pathErr.Err
	case errors.As(err, &linkErr):
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
