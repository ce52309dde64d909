package peer

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/exactcut/exactcut/internal/crash"
)

const (
	// mostPrinted bounds a solution on standard output, and logTail what is kept of a log.
	mostPrinted = 256 << 20
	logTail     = 4 << 10
	// drainTime is how long a process that has left its group may hold the pipes open.
	drainTime = 5 * time.Second
)

// process is a program that has ended, with all that it started.
type process struct {
	state          *os.ProcessState
	timedOut       bool
	took           time.Duration
	stdout, stderr tail
}

// execute runs cmd until it ends or the limit passes. An error means that it could
// not start, or that ctx ended.
func execute(ctx context.Context, cmd *exec.Cmd, limit time.Duration, keepOutput bool) (*process, error) {
	p := &process{stdout: tail{most: logTail}, stderr: tail{most: logTail}}
	if keepOutput {
		p.stdout.most = mostPrinted
	}
	// With pipes of our own, Wait returns when the program ends and not when its
	// children do, so they can be killed first and the pipes drained afterwards.
	for stream, kept := range map[*io.Writer]*tail{&cmd.Stdout: &p.stdout, &cmd.Stderr: &p.stderr} {
		pipe, drain, err := pipeTo(kept)
		if err != nil {
			return nil, err
		}
		defer drain()
		*stream = pipe
	}
	runtime.LockOSThread() // Linux ties a child's life to the thread that started it
	defer runtime.UnlockOSThread()
	isolate(cmd)
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	kill := func() { killGroup(cmd.Process) }
	defer crash.Cleanup(kill)()
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	stop := context.AfterFunc(limited, kill)
	err := cmd.Wait()
	p.state, p.took = cmd.ProcessState, time.Since(start)
	p.timedOut = !stop() && err != nil
	if kill(); ctx.Err() != nil || p.state == nil {
		return nil, errors.Join(ctx.Err(), err)
	}
	return p, nil
}

// pipeTo returns a pipe that is copied to w, and a function that ends the copying.
func pipeTo(w io.Writer) (pipe *os.File, drain func(), err error) {
	out, pipe, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	done := make(chan struct{})
	go func() {
		defer crash.Guard()
		defer close(done)
		_, _ = io.Copy(w, out) // a broken pipe only shortens the log
	}()
	return pipe, func() {
		_ = pipe.Close()
		select {
		case <-done:
		case <-time.After(drainTime):
		}
		_ = out.Close()
		<-done
	}, nil
}

// tail keeps the last bytes written to it: at least most, and at most twice that.
type tail struct {
	most int
	text []byte
	cut  bool
}

func (t *tail) Write(p []byte) (int, error) {
	if t.text = append(t.text, p...); len(t.text) > 2*t.most {
		t.text, t.cut = append(t.text[:0], t.text[len(t.text)-t.most:]...), true
	}
	return len(p), nil
}
