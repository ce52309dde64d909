package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/report/terminal"
)

const overviewEnd = `
Examples:
  exactcut solve model.lp
  exactcut solve model.mps.gz --time-limit 5m --certificate proof.vipr
  exactcut explain model.lp
  exactcut check proof.vipr --model model.mps.gz
  exactcut audit model.lp answer.sol
  exactcut sweep model.lp --report map.html

Exit codes: 0 an answer, or the claim holds; 1 the claim is false;
2 bad usage or input; 3 a limit or an interrupt came first.

"exactcut COMMAND --help" lists a command's flags.
"exactcut completion --help" sets up the Tab key for your shell.
`

// groupKey is the annotation that holds a flag's heading.
const groupKey = "group"

// group lists under a heading the flags that are added until end is called,
// unless they have one already. Flags without a heading come first.
//
//	defer group(flags, "Limits")()
func group(flags *pflag.FlagSet, heading string) (end func()) {
	earlier := map[string]bool{}
	flags.VisitAll(func(flag *pflag.Flag) { earlier[flag.Name] = true })
	return func() {
		flags.VisitAll(func(flag *pflag.Flag) {
			if !earlier[flag.Name] && flag.Annotations[groupKey] == nil {
				_ = flags.SetAnnotation(flag.Name, groupKey, []string{heading}) // the flag exists
			}
		})
	}
}

// givenFlags returns the flags under a heading that the command line set.
func givenFlags(flags *pflag.FlagSet, heading string) (args []string) {
	flags.Visit(func(flag *pflag.Flag) {
		if slices.Contains(flag.Annotations[groupKey], heading) {
			args = append(args, "--"+flag.Name+"="+flag.Value.String())
		}
	})
	return args
}

// helpCommand differs from cobra's in that an unknown command is an error.
func helpCommand(root *cobra.Command) *cobra.Command {
	return &cobra.Command{
		Use: "help [COMMAND]", Short: "describe a command", DisableFlagParsing: true,
		RunE: func(_ *cobra.Command, args []string) error {
			c, _, _ := root.Find(args) // the root takes any arguments
			if c == root && len(args) > 0 {
				return unknownCommand(root, args)
			}
			return c.Help()
		},
	}
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "exactcut solves linear and mixed-integer programs exactly.\n\nUsage: exactcut COMMAND [flags]\n")
	for _, topic := range topics {
		if topic.title == "" {
			continue
		}
		fmt.Fprintf(w, "\n%s:\n", topic.title)
		for _, c := range topic.commands {
			fmt.Fprintf(w, "  %-11s %s\n", c.name(), c.summary)
		}
	}
	fmt.Fprint(w, overviewEnd)
}

func printHelp(c *cobra.Command, _ []string) {
	w := c.OutOrStdout()
	if !c.HasParent() {
		printOverview(w)
		return
	}
	fmt.Fprintf(w, "Usage: %s %s\n\n%s\n", c.Parent().CommandPath(), c.Use, strings.TrimSpace(c.Long))
	if c.HasSubCommands() {
		fmt.Fprint(w, "\nCommands:\n")
		for _, sub := range c.Commands() {
			fmt.Fprintf(w, "  %-11s %s\n", sub.Name(), sub.Short)
		}
	}
	printFlags(w, c.Flags())
	if c.Example != "" {
		fmt.Fprintf(w, "\nExamples:\n  %s\n", strings.ReplaceAll(strings.TrimSpace(c.Example), "\n", "\n  "))
	}
}

func printFlags(w io.Writer, flags *pflag.FlagSet) {
	headings, groups := []string{"Flags"}, map[string]*pflag.FlagSet{}
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Name == "help" {
			return
		}
		heading := headings[0]
		if given := flag.Annotations[groupKey]; given != nil {
			heading = given[0]
		}
		if !slices.Contains(headings, heading) {
			headings = append(headings, heading)
		}
		if groups[heading] == nil {
			groups[heading] = &pflag.FlagSet{}
		}
		groups[heading].AddFlag(flag)
	})
	for _, heading := range headings {
		if members := groups[heading]; members != nil {
			const indent = "    " // the room that pflag leaves for a short flag
			lines := "\n" + members.FlagUsagesWrapped(terminal.Width+len(indent)-1)
			fmt.Fprintf(w, "\n%s:%s", heading, strings.ReplaceAll(lines, "\n"+indent, "\n"))
		}
	}
}
