package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/exactcut/exactcut"

// folders says which other folders of internal each may import, directly or through
// public packages, beside the basics. A package that is listed stands apart from its folder.
var folders = map[string][]string{
	"number": {},
	"file":   {"number"},
	"proof":  {"number", "file"},
	"lp":     {"number"},
	"dense":  {"number", "file", "proof"},
	"mip":    {"number", "file", "proof", "lp", "dense"},

	"proof/complete": {"number", "file", "lp"}, // it proposes steps to the checker
	"report/spell":   {"number"},               // words for a model, without any layout

	"cluster": solver,
	"rounds":  solver,
	"explain": append([]string{"report/spell"}, solver...),
	"audit":   append([]string{"report/spell", "explain"}, solver...),
	"report":  append([]string{"report/spell", "explain", "audit", "cluster", "rounds"}, solver...),
}

var solver = []string{"number", "file", "proof", "lp", "dense", "mip"}

// basics may be imported by all, and import only each other.
var basics = []string{"crash", "host", "limit", "linearform", "runlog"}

// tools may import anything, and nothing of the product may import them.
var tools = []string{"cmd", "release", "testkit"}

// imports maps each package of the module, by its folder, to what its files import
// under any build tags, tests aside.
func imports(t *testing.T) map[string][]string {
	t.Helper()
	graph, root := map[string][]string{}, os.DirFS("..")
	require.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && entry.Name()[0] == '.' {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join("..", name), nil, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if local, ours := strings.CutPrefix(imported, module); ours {
				imported = path.Join(".", local)
			}
			graph[path.Dir(name)] = append(graph[path.Dir(name)], imported)
		}
		return nil
	}))
	return graph
}

// reach returns all that a package imports, each with the package that brings it in.
func reach(graph map[string][]string, from string) map[string]string {
	via := map[string]string{}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, imported := range graph[queue[0]] {
			if _, seen := via[imported]; !seen {
				via[imported], queue = queue[0], append(queue, imported)
			}
		}
	}
	return via
}

// folder returns the folder of internal that holds a package, or "".
func folder(pkg string) string {
	below, internal := strings.CutPrefix(pkg, "internal/")
	if !internal {
		return ""
	}
	if _, apart := folders[below]; apart {
		return below
	}
	name, _, _ := strings.Cut(below, "/")
	return name
}

func TestImportsRunOneWay(t *testing.T) {
	graph := imports(t)
	for pkg := range graph {
		own := folder(pkg)
		if own == "" || slices.Contains(tools, own) {
			continue
		}
		allowed, known := folders[own]
		require.True(t, known || slices.Contains(basics, own), "say what internal/%s may import", own)
		allowed = slices.Concat([]string{"", own}, basics, allowed)
		for imported, via := range reach(graph, pkg) {
			assert.Contains(t, allowed, folder(imported), "%s reaches %s through %s", pkg, imported, via)
		}
	}
}

// The checker is trusted because it shares nothing with what it checks, but for
// what says which model is meant: the readers and the linear form.
func TestTheCheckerImportsNoSolver(t *testing.T) {
	graph := imports(t)
	reached := reach(graph, "certificate")
	require.Contains(t, reached, "rational")
	for imported, via := range reached {
		if _, ours := graph[imported]; ours && !strings.HasPrefix(imported, "certificate/") {
			assert.Contains(t, []string{"model", "rational", "internal/file/textfile", "internal/linearform", "internal/crash"}, imported, "through %s", via)
		}
	}
}

func TestTheSolverPullsInNoChartsOrTerminal(t *testing.T) {
	unwanted := []string{"internal/report", "html", "image", "golang.org/x/term", "github.com/spf13", "github.com/chromedp"}
	graph := imports(t)
	require.Contains(t, reach(graph, "cmd/exactcut"), "golang.org/x/term")
	for _, library := range []string{".", "model/modelfile", "audit"} {
		for imported, via := range reach(graph, library) {
			within := func(prefix string) bool { return strings.HasPrefix(imported+"/", prefix+"/") }
			wordsOnly := library == "audit" && imported == "internal/report/spell"
			assert.False(t, slices.ContainsFunc(unwanted, within) && !wordsOnly, "%s reaches %s through %s", library, imported, via)
		}
	}
}
