//go:build !unix && !windows

package cluster

import "os"

func isTaken(*os.File) bool { return false }
