package cluster

import (
	"context"
	"os"
	"time"
)

// A worker with nothing to do asks for one part that another holds, by a file beside it. The
// holder then saves that part, and all share the pieces. So nothing is divided while all have work.

// restFactor is how many times as long a worker waits as it took to look through the folder.
// Thus a file system that many slow down is asked less often.
const restFactor = 20

func (f *Folder) askPath(id string) string { return f.path(partsName, id+".asked") }

func (f *Folder) isAskedFor(id string) bool {
	_, err := os.Stat(f.askPath(id))
	return err == nil
}

// wait asks for the first of the held parts that no other has asked for, while it rests.
func (f *Folder) wait(ctx context.Context, held []string, looking time.Duration) {
	for _, id := range held {
		if file, err := os.OpenFile(f.askPath(id), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil {
			_ = file.Close()
			defer func() { _ = os.Remove(file.Name()) }()
			break
		}
	}
	select {
	case <-ctx.Done():
	case <-time.After(max(lookInterval/10, restFactor*looking)):
	}
}
