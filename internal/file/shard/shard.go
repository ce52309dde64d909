// Package shard deals numbered jobs out to machines that never talk to each other.
package shard

import (
	"errors"
	"strconv"
	"strings"
)

// Shard is part K of N, counted from 1. Its zero value is the whole.
type Shard struct{ K, N int }

// Parse reads "K/N".
func Parse(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(left)
	n, errN := strconv.Atoi(right)
	if errK != nil || errN != nil || k < 1 || k > n {
		return Shard{}, errors.New("want K/N with K from 1 to N, such as 2/8")
	}
	return Shard{K: k, N: n}, nil
}

// Owns reports whether the job with the given index, counted from 0, is this
// shard's. Jobs are dealt in turn, because neighbours tend to cost alike.
func (s Shard) Owns(index int) bool { return s.N == 0 || index%s.N == s.K-1 }
