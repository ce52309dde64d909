// Package rounds makes rounds of the paper's cut as today's solvers do, from the
// rows of a sparse floating-point simplex method, and judges each cut exactly.
//
// The twin (twin.go) is that floating-point code. Its LP is the model and the cuts
// so far, each taken for the fractions that its floats are. The shadow (shadow.go)
// computes the same rows of the same basis exactly, and from them the exact cut
// (exact.go). That cut and the bounds prove a limit on how far any feasible point
// can violate the twin's cut, and known points show how far one does (judge.go).
//
// Nothing here has a part in solving a model.
package rounds
