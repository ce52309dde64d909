package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
)

// asProgram makes the test binary act as exactcut, for tests that need a process.
const asProgram = "EXACTCUT_TEST_AS_PROGRAM"

// panicCommand fails on another goroutine, halfway through writing a file.
var panicCommand = command{synopsis: "panic FILE", define: func(*pflag.FlagSet) action {
	return func(ctx context.Context, flags *pflag.FlagSet, _ streams) (int, error) {
		return exitOK, writeIfNamed(flags.Arg(0), func(io.Writer) error {
			_, err := unlessInterrupted(ctx, func() (string, error) { return flags.Args()[1], nil })
			return err
		})
	}
}}

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		topics[0].commands = append(topics[0].commands, panicCommand)
		main()
	}
	m.Run()
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	overview := invoke(t, "--help")
	assert.Equal(t, exitOK, overview.exit)
	for _, topic := range topics {
		for _, c := range topic.commands {
			assert.Equal(t, topic.title != "", strings.Contains(overview.stdout, c.summary), c.name())
			help := invoke(t, c.name(), "--help")
			assert.Equal(t, exitOK, help.exit, c.name())
			assert.Contains(t, help.stdout, "Usage: exactcut "+c.name())
			assert.Contains(t, help.stdout, "Examples:\n  ")
			assert.Equal(t, help, invoke(t, "help", c.name()))
			assert.Equal(t, help, invoke(t, "-h", c.name()))
		}
	}
	assert.Regexp(t, `(?s)\nOutput:\n  --json.*\nLimits:\n  --time-limit.*\nReading the model:\n`, invoke(t, "solve", "-h").stdout)
}

func TestEveryReleasedFlagRemains(t *testing.T) {
	for line := range strings.Lines(fileText(t, "testdata/released-flags.txt")) {
		words := strings.Fields(line)
		help := succeeded(t, words[0], "--help").stdout
		for _, flag := range words[1:] {
			assert.Contains(t, help, "\n  "+flag+" ", words[0])
		}
	}
}

func TestCompletion(t *testing.T) {
	for want, args := range map[string][]string{
		"solve\t":      {"__complete", "so"},
		"--time-limit": {"__complete", "solve", "m.lp", "--ti"},
		"auto\ncuts\n": {"__complete", "solve", "--method", ""},
		"complete -o":  {"completion", "bash"},
		"#compdef":     {"completion", "zsh"},
	} {
		assert.Contains(t, succeeded(t, args...).stdout, want)
	}
}

func TestBadUsageNamesTheCause(t *testing.T) {
	file := tempFile(t, "m.lp", "")
	for want, args := range map[string][]string{
		"Usage: exactcut COMMAND":         {},
		`unknown command "slove"`:         {"slove"},
		"is a file, not a command":        {file},
		"did you mean solve?":             {"slove", "--json"},
		"the commands are":                {"help", "frobnicate"},
		"try: exactcut solve m.lp --json": {"m.lp", "solve", "--json"},
		"did you mean --time-limit?":      {"solve", file, "--timelimit", "3"},
		"did you mean --json?":            {"solve", file, "-json"},
		"missing MODEL":                   {"solve"},
		`unexpected argument "more"`:      {"solve", file, "more"},
		"unknown flag: --fast":            {"solve", file, "--fast"},
		"want a positive time":            {"solve", file, "--time-limit", "-1"},
		"want a positive size":            {"solve", file, "--memory-limit", "lots"},
		"want a whole number":             {"solve", file, "--threads", "0"},
		"want at most":                    {"solve", file, "--threads", "1e9"},
		"not negative":                    {"solve", file, "--gap", "-1%"},
		"want one of auto, cuts":          {"solve", file, "--method", "magic"},
		`unknown rule "v4"`:               {"solve", file, "--rule", "v4"},
	} {
		s := invoke(t, args...)
		assert.Equal(t, exitUsage, s.exit, want)
		assert.Contains(t, s.stderr, want)
		assert.Empty(t, s.stdout, want)
	}
}

func TestFilesInTheWrongPlacesGetTheLineThatWasMeant(t *testing.T) {
	t.Chdir(filepath.Dir(tempFile(t, "m.lp", twoByTwo)))
	succeeded(t, "solve", "m.lp", "--solution", "m.sol", "--certificate", "p.vipr.gz")
	for typed, meant := range map[string]string{
		"audit m.sol m.lp --json":      "audit m.lp m.sol --json",
		"check m.lp p.vipr.gz":         "check --model m.lp p.vipr.gz",
		"check p.vipr.gz m.lp":         "check p.vipr.gz --model m.lp",
		"check m.lp --model p.vipr.gz": "check p.vipr.gz --model m.lp",
		"solve m.sol m.lp":             "solve --start m.sol m.lp",
		"convert new.mps m.lp":         "convert m.lp new.mps",
	} {
		s := invoke(t, strings.Fields(typed)...)
		assert.Equal(t, exitUsage, s.exit, typed)
		assert.Contains(t, s.stderr, "try: exactcut "+meant+"\n")
	}
	assert.NotContains(t, invoke(t, "audit", "m.lp", "absent.sol").stderr, "try:")
}

func TestVersion(t *testing.T) {
	assert.Equal(t, runtime.Version(), decoded[map[string]string](t, invoke(t, "version", "--json"))["go"])
	assert.Regexp(t, `^exactcut \S+ \(go`, invoke(t, "--version").stdout)
}

func TestFlagValues(t *testing.T) {
	for text, want := range map[string]time.Duration{"30": 30 * time.Second, "0.5": time.Second / 2, "1h30m": 90 * time.Minute} {
		got, err := parseDuration(text)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for text, want := range map[string]int64{"512": 512 << 20, "1.5G": 3 << 29, "2 GiB": 2 << 30, "64kb": 64 << 10} {
		got, err := parseSize(text)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	share, err := parseShare("0.5%")
	assert.NoError(t, err)
	assert.Equal(t, "1/200", share.String())
	for _, text := range []string{"", "NaN", "0", "-3", "1e999", "5 parsecs"} {
		_, errTime := parseDuration(text)
		_, errSize := parseSize(text)
		_, errCount := parseCount[int](text)
		assert.Error(t, errTime, text)
		assert.Error(t, errSize, text)
		assert.Error(t, errCount, text)
	}
}
