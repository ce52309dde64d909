package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"
)

// wheelPlatforms are Python's names for the targets. A static program suits every C library.
var wheelPlatforms = map[string][]string{
	"linux/amd64":   {"manylinux2014_x86_64", "musllinux_1_1_x86_64"},
	"linux/arm64":   {"manylinux2014_aarch64", "musllinux_1_1_aarch64"},
	"darwin/amd64":  {"macosx_12_0_x86_64"},
	"darwin/arm64":  {"macosx_12_0_arm64"},
	"windows/amd64": {"win_amd64"},
	"windows/arm64": {"win_arm64"},
}

const wheelMetadata = `Metadata-Version: 2.1
Name: exactcut
Version: %s
Summary: Linear and mixed-integer programming in exact fractions, with proofs
Requires-Python: >=3.9
Classifier: Typing :: Typed
Provides-Extra: pulp
Requires-Dist: pulp>=2.6; extra == "pulp"
Description-Content-Type: text/markdown

%s`

// pythonVersion spells a version as PEP 440 demands. One that has no such form,
// such as "devel", becomes a local label on version 0.
func pythonVersion(version string) string {
	if parts := regexp.MustCompile(`^v?(\d+(?:\.\d+)*)(?:-?(a|b|rc)(?:lpha|eta)?\.?(\d+))?$`).FindStringSubmatch(version); parts != nil {
		return strings.Join(parts[1:], "")
	}
	return "0+" + strings.Join(regexp.MustCompile(`[a-z\d]+`).FindAllString(strings.ToLower(version), -1), ".")
}

// packWheel returns the Python package with the program inside, as a wheel.
func packWheel(version string, platforms []string, program member) (wheel member, err error) {
	members, err := readMembers("python/exactcut/*.py", "python/exactcut/py.typed", "docs/python.md")
	if err != nil {
		return wheel, err
	}
	manual, members := members[len(members)-1], members[:len(members)-1]
	for k := range members {
		members[k].name = strings.TrimPrefix(members[k].name, "python/")
	}
	name := "exactcut-" + pythonVersion(version)
	info := name + ".dist-info/"
	tags := "Wheel-Version: 1.0\nGenerator: exactcut\nRoot-Is-Purelib: false\n"
	for _, platform := range platforms {
		tags += "Tag: py3-none-" + platform + "\n"
	}
	members = append(members,
		member{"exactcut/bin/" + program.name, program.mode, program.content},
		member{info + "METADATA", 0o644, fmt.Appendf(nil, wheelMetadata, pythonVersion(version), manual.content)},
		member{info + "WHEEL", 0o644, []byte(tags)},
		member{info + "entry_points.txt", 0o644, []byte("[console_scripts]\nexactcut = exactcut.__main__:main\n")},
	)
	var record []byte
	for _, m := range members {
		sum := sha256.Sum256(m.content)
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", m.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(m.content))
	}
	members = append(members, member{info + "RECORD", 0o644, append(record, info+"RECORD,,\n"...)})

	var archive bytes.Buffer
	err = packZip(&archive, "", members)
	return member{name: name + "-py3-none-" + strings.Join(platforms, ".") + ".whl", content: archive.Bytes()}, err
}
