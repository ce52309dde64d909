//go:build !unix

package peer

import (
	"os"
	"os/exec"
)

// Without process groups, only the program itself can be ended.

func isolate(*exec.Cmd) {}

func killGroup(p *os.Process) { _ = p.Kill() } // it may be gone already
