package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

var joinCommand = command{
	synopsis: "join DIR [--certificate FILE] [flags]",
	summary:  "check the parts of a split model, and give the answer",
	about: `
Check the proofs of all parts and print what solve prints. While parts are open the status is limit, with
the best point and a proven bound, and the exit code is 3. A damaged part is set aside and is open again.`,
	examples: `
exactcut join run
exactcut join run --certificate proof.vipr.zst --solution best.sol --summary`,
	define: func(flags *pflag.FlagSet) action { return addJoinFlags(flags).run },
}

type joinFlags struct {
	options             cluster.JoinOptions
	solution            string
	json, summary, full bool
}

func addJoinFlags(flags *pflag.FlagSet) *joinFlags {
	f := &joinFlags{}
	flags.StringVar(&f.options.Certificate, "certificate", "", "write one VIPR proof about the model to `FILE`, compressed if it ends in .zst or .gz")
	flags.StringVar(&f.solution, "solution", "", "write the solution, in exact fractions, to `FILE`")
	flags.BoolVar(&f.options.Glance, "no-check", false, "trust the parts, to see at once how far the work is")
	addJSONFlag(flags, &f.json)
	flags.BoolVar(&f.summary, "summary", false, "print the status, objective and counts, but no values")
	flags.BoolVar(&f.full, "full", false, "print every value, zeros too, and every open part")
	addThreadsFlag(flags, &f.options.Threads)
	return f
}

func (f *joinFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "DIR"); err != nil {
		return exitUsage, err
	}
	if f.options.Glance && f.options.Certificate != "" {
		return exitUsage, misuse(flags, "a certificate is always checked, so --no-check does not go with it")
	}
	folder, err := cluster.Open(flags.Arg(0))
	if err == nil {
		err = checkOutputs(folder.Files(), f.solution, f.options.Certificate)
	}
	if err != nil {
		return exitUsage, err
	}
	joined, err := folder.Join(ctx, f.options)
	if err != nil {
		return exitUsage, err
	}
	warnOfDamage(joined, std)
	if f.options.Certificate != "" && !joined.Certified {
		warnOn(std)("no certificate was written: the proof that a model is unbounded is its solution file")
	}
	if joined.Status == exactcut.Limit {
		exit = exitLimit
	}
	a := answer{folder.Model, joined.Result}
	saved := writeIfNamed(f.solution, a.writeSolution)
	if f.json {
		return exit, errors.Join(saved, f.writeJSON(std.out, a, joined))
	}
	err = a.writeText(std.out, f.summary, f.full)
	f.writeParts(std.out, joined, folder.Proofs)
	return exit, errors.Join(saved, err)
}

func warnOfDamage(joined *cluster.Joined, std streams) {
	for _, fault := range joined.Damaged {
		warnOn(std)(fault + "; the part is open again")
	}
}

func (f *joinFlags) writeParts(w io.Writer, joined *cluster.Joined, proofs bool) {
	switch {
	case !joined.Trusted:
		terminal.Paragraph(w, "This rests on the checked proofs of "+numtext.Count(int64(joined.Parts), "part")+".")
	case proofs:
		terminal.Paragraph(w, "The proofs were not read: the status and the bound are trusted, not checked.")
	default:
		terminal.Paragraph(w, "The folder keeps no proofs: the status and the bound are trusted, not checked.")
	}
	if len(joined.Open) == 0 {
		return
	}
	terminal.Paragraph(w, "Run exactcut work on the folder for "+numtext.Count(int64(len(joined.Open)), "open part")+":")
	const few = 10
	var names []string
	for k, part := range joined.Open {
		if k == few && !f.full {
			names = append(names, "and more, which --full lists")
			break
		}
		place := "the whole model"
		if part.From > 0 {
			place = fmt.Sprintf("in part %d of the split", part.From)
		}
		names = append(names, part.ID+", "+place)
	}
	terminal.List(w, names)
}

// writeJSON puts the fields of a join before those of a solve.
func (f *joinFlags) writeJSON(w io.Writer, a answer, joined *cluster.Joined) error {
	var head, rest bytes.Buffer
	err := printJSON(&head, struct {
		Parts   int                `json:"parts"`
		Open    []cluster.OpenPart `json:"open_parts"`
		Damaged []string           `json:"damaged,omitempty"`
		Trusted bool               `json:"trusted"`
	}{joined.Parts, append([]cluster.OpenPart{}, joined.Open...), joined.Damaged, joined.Trusted})
	if err = errors.Join(err, a.writeJSON(&rest, f.summary)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s,%s", strings.TrimSuffix(head.String(), "}\n"), rest.Bytes()[1:])
	return err
}
