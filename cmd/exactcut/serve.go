package main

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/exactcut/exactcut/internal/crash"
)

// serveFlag starts serve. It is private to the Python package, and its number is the protocol's version.
const serveFlag = "--serve-1"

type request struct {
	Args  []string `json:"args"`
	Input string   `json:"input"`
}

type reply struct {
	Exit     int    `json:"exit"`
	Output   string `json:"output"`
	Messages string `json:"messages"`
}

// serve runs a command for each line of JSON on standard input, and answers with
// a line, because starting the program takes longer than solving a small model.
// The end of the input means that the caller is gone, and stops any run.
func serve(ctx context.Context, std streams) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	requests := make(chan request)
	go func() {
		defer crash.Guard()
		defer cancel()
		for decoder := json.NewDecoder(std.in); ; {
			var r request
			if decoder.Decode(&r) != nil {
				return
			}
			requests <- r
		}
	}()
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case r := <-requests:
			var output, messages strings.Builder
			exit := run(ctx, r.Args, streams{in: strings.NewReader(r.Input), out: &output, err: &messages})
			// An interrupt may have been meant for an idle server, so it leaves no reply.
			if ctx.Err() == nil && printJSON(std.out, reply{exit, output.String(), messages.String()}) != nil {
				return exitUsage
			}
		}
	}
	return exitOK
}
