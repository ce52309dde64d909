package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// The live line waits so that quick runs never flicker, and then redraws no
// faster than it can be read.
const (
	liveDelay    = 300 * time.Millisecond
	liveInterval = 100 * time.Millisecond
)

// liveLine is a line of progress that redraws itself on a terminal. A nil
// liveLine shows nothing.
type liveLine struct {
	terminal *os.File

	mu    sync.Mutex
	next  time.Time
	drawn int // the width of what is on the screen
	begun bool
	held  []byte // history that waits for the line to begin
}

// newLiveLine returns nil unless w is a terminal.
func newLiveLine(w io.Writer) *liveLine {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return &liveLine{terminal: file, next: time.Now().Add(liveDelay)}
}

// update calls text only if the line is due for redrawing.
func (l *liveLine) update(text func() string) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	if now.Before(l.next) {
		return
	}
	l.next = now.Add(liveInterval)
	l.release()
	line := []rune(text())
	if width, _, err := term.GetSize(int(l.terminal.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), width-1)] // a wrapped line cannot be redrawn
		l.drawn = min(l.drawn, width-1)
	}
	// Spaces erase on every console; escape codes do not.
	fmt.Fprintf(l.terminal, "\r%-*s", l.drawn, string(line))
	l.drawn = len(line)
}

// clear erases the line, to make way for other output.
func (l *liveLine) clear() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
}

// Write adds whole lines of history above the live line. Those of a run that ends
// before the line begins are never shown.
func (l *liveLine) Write(lines []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.held = append(l.held, lines...); l.begun {
		l.release()
	}
	return len(lines), nil
}

// begin shows history from now on, however short the run.
func (l *liveLine) begin() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.release()
}

func (l *liveLine) release() {
	if l.begun = true; len(l.held) > 0 {
		l.erase()
		_, _ = l.terminal.Write(l.held) // progress is no part of the answer
		l.held = l.held[:0]
	}
}

func (l *liveLine) erase() {
	if l.drawn > 0 {
		const echoedInterrupt = len("^C")
		fmt.Fprintf(l.terminal, "\r%*s\r", l.drawn+echoedInterrupt, "")
		l.drawn = 0
	}
}
