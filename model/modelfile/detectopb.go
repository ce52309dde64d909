package modelfile

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/exactcut/exactcut/model/dialect"
)

// Without a comment to open it, an OPB file can be a valid file of lp_solve too,
// where its variables would be continuous. Then the file's name decides.

// opbStatements matches statements in the strict grammar of the competitions.
var opbStatements = sync.OnceValue(func() *regexp.Regexp {
	const sum = `(\s*[+-]?\d+[ \t]+~?x\d+([ \t]+~?x\d+)*)*\s*`
	return regexp.MustCompile(`^\s*((min|max):` + sum + `;)?(` + sum + `(>=|<=|=)\s*[+-]?\d+\s*;|\s*\n\*.*)*\s*$`)
})

// lpSolveWords matches a declaration, which comes last in a file of lp_solve.
var lpSolveWords = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i);\s*[a-ln-z]`) })

// isOPB reports whether the whole statements at the start of head are strict OPB.
func isOPB(head []byte) bool {
	const mostBytes = 64 << 10 // regexp is slow, and so much text is proof enough
	head = bytes.TrimSpace(head)
	if len(head) == 0 || !strings.ContainsRune("m+-0123456789", rune(head[0])) {
		return false
	}
	if len(head) > mostBytes && lpSolveWords().Match(head[len(head)-mostBytes:]) {
		return false
	}
	statements := head[:bytes.LastIndexByte(head[:min(len(head), mostBytes)], ';')+1]
	if len(statements) == 0 && len(head) > mostBytes { // a long objective: try its first terms
		statements = append(bytes.Clone(head[:max(0, bytes.LastIndexAny(head[:mostBytes], "+-"))]), ';')
	}
	return bytes.ContainsRune(statements, 'x') && opbStatements().Match(statements)
}

// afterStars returns head from its first line that is no comment of MPS or OPB.
func afterStars(head []byte) []byte {
	for head = bytes.TrimSpace(head); bytes.HasPrefix(head, []byte("*")); head = bytes.TrimSpace(head) {
		_, head, _ = bytes.Cut(head, []byte("\n"))
	}
	return head
}

// opensOPB reports whether text, which follows such comments, is OPB and not MPS.
func opensOPB(text []byte) bool {
	word, rest := firstWord(text)
	return len(text) > 0 && (len(word) == 0 || word[0]-'0' <= 9 || bytes.HasPrefix(rest, []byte(":")))
}

// byExtension returns the one of the two formats that the name suggests, if any.
func byExtension(name string) dialect.Format {
	name = strings.ToLower(name)
	for _, compressed := range [...]string{".gz", ".bz2", ".xz", ".zst"} {
		name = strings.TrimSuffix(name, compressed)
	}
	switch filepath.Ext(name) {
	case ".opb":
		return dialect.OPB
	case ".lp":
		return dialect.LPSolve
	}
	return ""
}

// chooseOPB settles a file that starts like strict OPB, and says why if lp_solve
// could read it too.
func chooseOPB(name string, head []byte) (format dialect.Format, warning string) {
	head = bytes.TrimSpace(head)
	if head[0] != 'm' || bytes.ContainsRune(head, '~') || bytes.Contains(head, []byte("\n*")) {
		return dialect.OPB, ""
	}
	switch byExtension(name) {
	case dialect.OPB:
		return dialect.OPB, ""
	case dialect.LPSolve:
		return dialect.LPSolve, "the file is read in lp_solve's format, but is OPB too; --model-format opb makes its variables binary"
	default:
		return dialect.OPB, "the file is read as OPB, so its variables are binary, but lp_solve reads it too; " +
			"--model-format lpsolve makes them continuous"
	}
}
