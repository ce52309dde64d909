package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"
)

// release is set by the linker in the release archives.
var release string

var versionCommand = command{
	synopsis: "version [flags]",
	summary:  "print the version",
	about:    "Print the version of exactcut, the Go release that built it, the platform and the commit.",
	examples: "exactcut version --json",
	define:   func(flags *pflag.FlagSet) action { return addVersionFlags(flags).run },
}

type versionFlags struct{ json bool }

func addVersionFlags(flags *pflag.FlagSet) *versionFlags {
	f := &versionFlags{}
	addJSONFlag(flags, &f.json)
	return f
}

func (f *versionFlags) run(_ context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags); err != nil {
		return exitUsage, err
	}
	if f.json {
		return exitOK, printJSON(std.out, thisBuild())
	}
	fmt.Fprintln(std.out, thisBuild())
	return exitOK, nil
}

// build says where the program comes from.
type build struct {
	Version  string `json:"version"`
	Commit   string `json:"commit,omitempty"`
	Modified bool   `json:"modified,omitempty"` // built with changes that were not committed
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

func thisBuild() build {
	b := build{Version: programVersion(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch setting.Key {
			case "vcs.revision":
				b.Commit = setting.Value
			case "vcs.modified":
				b.Modified = setting.Value == "true"
			}
		}
	}
	return b
}

func (b build) String() string { return "exactcut " + b.details() }

func (b build) details() string {
	text := fmt.Sprintf("%s (%s, %s", b.Version, b.Go, b.Platform)
	if b.Commit != "" {
		text += fmt.Sprintf(", commit %.12s", b.Commit)
	}
	if b.Modified {
		text += " with changes"
	}
	return text + ")"
}

func programVersion() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
