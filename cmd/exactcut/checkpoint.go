package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/model"
)

// checkpointFlags let solve keep its work in a folder.
type checkpointFlags struct {
	dir      string
	interval time.Duration
	noProofs bool
}

func (f *checkpointFlags) add(flags *pflag.FlagSet) {
	defer group(flags, "Checkpoints")()
	parsedVar(flags, &f.dir, "checkpoint", "", "save the work in the folder `DIR`, and go on from what is there", func(text string) (string, error) {
		if text == "" { // an unset shell variable must not quietly save nothing
			return "", errors.New("want the name of a folder")
		}
		return text, nil
	})
	addIntervalFlag(flags, &f.interval)
	addNoProofsFlag(flags, &f.noProofs)
}

// solve is exactcut.Solve, by way of the folder if one was named.
func (f *checkpointFlags) solve(ctx context.Context, m *model.Model, options exactcut.Options, std streams) (*exactcut.Result, error) {
	switch {
	case f.dir == "":
		return exactcut.Solve(ctx, m, options)
	case options.Method == exactcut.CuttingPlanes:
		return nil, errors.New("--checkpoint saves a search tree, and --method cuts has none")
	case f.noProofs && options.Certificate != "":
		return nil, errors.New("--certificate needs the proofs that --no-proofs leaves out")
	}
	joined, err := cluster.Resume(ctx, f.dir, m, !f.noProofs, cluster.Options{Options: options, Interval: f.interval})
	if err != nil {
		return nil, err
	}
	warnOfDamage(joined, std)
	if joined.Trusted && joined.Status != exactcut.Limit {
		warnOn(std)(f.dir + " keeps no proofs, so what earlier runs left there is trusted")
	}
	return joined.Result, nil
}
