package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPythonVersion(t *testing.T) {
	for version, want := range map[string]string{
		"v1.0.0": "1.0.0", "2.10": "2.10", "v1.2.0-rc.1": "1.2.0rc1", "v1.2.0-beta2": "1.2.0b2", "devel": "0+devel", "v1.0-My_build": "0+v1.0.my.build",
	} {
		assert.Equal(t, want, pythonVersion(version))
	}
}
