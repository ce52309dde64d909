package vipr

import (
	"bytes"
	"io"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

// Copy writes the text of a finished certificate to path, compressed as its name
// asks, unless path is empty. Approve is given a function that does the copying and
// shows the text to a reader too. The file gets its name only if approve returns nil.
func Copy(path string, text io.Reader, approve func(copyTo func(reader io.Writer) error) error) error {
	if path == "" {
		return approve(func(reader io.Writer) error {
			_, err := io.Copy(reader, text)
			return err
		})
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	err = approve(func(reader io.Writer) error {
		var block bytes.Buffer
		for pack := packerFor(path); ; block.Reset() {
			if n, err := block.ReadFrom(io.TeeReader(io.LimitReader(text, blockSize), reader)); n == 0 || err != nil {
				return err
			}
			data := block.Bytes()
			if pack != nil {
				data = pack(nil, data)
			}
			if _, err := file.Write(data); err != nil {
				return atomicfile.Fault(path, err)
			}
		}
	})
	if err != nil {
		return err
	}
	return file.Commit()
}
