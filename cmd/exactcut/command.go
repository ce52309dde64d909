package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// command is one verb of the program.
type command struct {
	synopsis string // such as "solve MODEL [flags]"; the first word is the name
	summary  string
	about    string
	examples string // one a line
	// define adds the command's flags, and returns what to do once they are parsed.
	define func(flags *pflag.FlagSet) action
}

func (c command) name() string { return strings.Fields(c.synopsis)[0] }

// action runs a command. If it returns an error, the error decides the exit code.
type action func(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error)

// dispatch runs the command that args name.
func dispatch(ctx context.Context, args []string, std streams) (exit int, err error) {
	root := &cobra.Command{
		Use: "exactcut", SilenceErrors: true, SilenceUsage: true,
		// The root is reached only without a known command, whose flags mean nothing.
		Args: cobra.ArbitraryArgs, DisableFlagParsing: true,
		RunE: func(root *cobra.Command, args []string) error {
			if len(args) > 0 {
				return unknownCommand(root, args)
			}
			printOverview(std.err)
			exit = exitUsage
			return nil
		},
	}
	args = respell(args)
	// Building every command's flags would take longer than solving a tiny model.
	isNamed := func(c command) bool { return len(args) > 0 && c.name() == args[0] }
	known := false
	for _, topic := range topics {
		known = known || slices.ContainsFunc(topic.commands, isNamed)
	}
	for _, topic := range topics {
		root.AddGroup(&cobra.Group{ID: topic.title, Title: topic.title})
		for _, c := range topic.commands {
			if !known || isNamed(c) {
				root.AddCommand(c.build(topic.title, std, &exit))
			}
		}
	}
	root.SetIn(std.in)
	root.SetOut(std.out)
	root.SetErr(std.err)
	root.SetHelpFunc(printHelp)
	root.SetHelpCommand(helpCommand(root))
	root.SetFlagErrorFunc(flagFault)
	root.SetArgs(append([]string{}, args...)) // for nil, cobra would read os.Args
	ran, err := root.ExecuteContextC(ctx)
	if err != nil && ctx.Err() == nil {
		err = withAdvice(err, ran.Name(), args, ran.Flags().Args())
	}
	return exit, err
}

func (c command) build(topic string, std streams, exit *int) *cobra.Command {
	built := &cobra.Command{Use: c.synopsis, Short: c.summary, Long: c.about, Example: c.examples, GroupID: topic, Hidden: topic == ""}
	flags := built.Flags()
	flags.SortFlags = false
	act := c.define(flags)
	built.RunE = func(built *cobra.Command, _ []string) (err error) {
		*exit, err = act(built.Context(), flags, std)
		return err
	}
	flags.VisitAll(func(flag *pflag.Flag) {
		if value, ok := flag.Value.(interface{ choices() []string }); ok {
			_ = built.RegisterFlagCompletionFunc(flag.Name, // fails only for a flag that is absent
				func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
					return value.choices(), cobra.ShellCompDirectiveNoFileComp
				})
		}
	})
	return built
}

func unknownCommand(root *cobra.Command, args []string) error {
	var names []string
	for _, c := range root.Commands() {
		if c.IsAvailableCommand() {
			names = append(names, c.Name())
		}
	}
	if k := slices.IndexFunc(args, func(arg string) bool { return slices.Contains(names, arg) }); k > 0 {
		return fmt.Errorf("the command comes first; try: %s", commandLine(slices.Concat(args[k:k+1], args[:k], args[k+1:])))
	}
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, not a command; try: %s", args[0], commandLine(append([]string{"solve"}, args...)))
	}
	if near := nearest(args[0], names); len(near) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("unknown command %q; the commands are %s", args[0], strings.Join(names, ", "))
}

// flagFault words an error in the flags, with the flag that a typo may stand for.
func flagFault(c *cobra.Command, err error) error {
	cause := err.Error()
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden {
				names = append(names, flag.Name)
			}
		})
		// A long flag with one dash is taken for a run of short ones.
		if near := nearest(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), names); len(near) > 0 {
			cause += "; did you mean --" + strings.Join(near, " or --") + "?"
		}
	}
	return misuse(c.Flags(), cause)
}

// nearest returns the names that typed may stand for, by cobra's rule for commands.
func nearest(typed string, names []string) []string {
	const typos, lettersPerTypo = 2, 2
	parent := &cobra.Command{SuggestionsMinimumDistance: min(typos, len(typed)/lettersPerTypo)}
	for _, name := range names {
		parent.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}})
	}
	return parent.SuggestionsFor(typed)
}

// commandLine is the program with args, as one would type it.
func commandLine(args []string) string { return "exactcut " + shellWords(args) }

var bareWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w./:=,%+-]+$`) })

// shellWords joins arguments so that a shell would split them again.
func shellWords(args []string) string {
	words := make([]string, len(args))
	for k, arg := range args {
		if words[k] = arg; !bareWord().MatchString(arg) {
			words[k] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
