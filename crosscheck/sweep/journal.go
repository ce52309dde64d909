package sweep

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

// journal is a file of records that only ever grows by whole lines. A nil journal
// keeps nothing.
type journal struct {
	file *os.File
}

// openJournal opens or creates a file, and returns the records that it holds. It
// changes nothing in a file that holds anything else.
func openJournal(path string) (*journal, []Record, error) {
	if path == "" {
		return nil, nil, nil
	}
	var text []byte
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if text, err = os.ReadFile(path); err != nil {
			return nil, nil, err
		}
	}
	records, torn, err := Read(path, bytes.NewReader(text))
	if err != nil {
		return nil, nil, fmt.Errorf("cannot resume: %w", err)
	}
	if torn > 0 {
		text = text[:bytes.LastIndexByte(bytes.TrimRight(text, "\r\n"), '\n')+1]
		if err := os.Truncate(path, int64(len(text))); err != nil {
			return nil, nil, atomicfile.Fault(path, err)
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, nil, atomicfile.Fault(path, err)
	}
	j := &journal{file}
	if len(text) > 0 && text[len(text)-1] != '\n' {
		if err := j.write([]byte{'\n'}); err != nil {
			_ = j.close() // the first error says it all
			return nil, nil, err
		}
	}
	return j, records, nil
}

func (j *journal) append(r *Record) error {
	if j == nil {
		return nil
	}
	text, err := r.encode()
	if err != nil {
		return err
	}
	return j.write(text)
}

// write adds text in one call, and takes back any part that a full disk let in.
func (j *journal) write(text []byte) error {
	written, err := j.file.Write(text)
	if err != nil && written > 0 {
		if end, err := j.file.Seek(0, io.SeekCurrent); err == nil {
			_ = j.file.Truncate(end - int64(written)) // or else the next run drops the torn line
		}
	}
	return atomicfile.Fault(j.file.Name(), err)
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	return atomicfile.Fault(j.file.Name(), j.file.Close())
}
