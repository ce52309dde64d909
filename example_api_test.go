package exactcut_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/model"
)

func ExampleSolve_again() {
	var b model.Builder
	x, y := b.Continuous("x", model.AtLeast(0)), b.Continuous("y", b.Between("0", "1.5"))
	b.Row("cap", b.AtMost("2.5"), x.Times(1), b.Term("1/3", y))
	b.Maximize(x.Times(1), y.Times(1))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	first, err := exactcut.Solve(ctx, m, exactcut.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(first.Value("x"), first.Dual("cap"), m.Check(first.Point()))

	m.Var("y").Upper = model.At(b.Number("2"))
	var proof bytes.Buffer
	second, err := exactcut.Solve(ctx, m, exactcut.Options{Previous: first, CertificateTo: &proof})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(second.Value("x"))
	fmt.Println(certificate.Check(ctx, &proof, certificate.Options{Model: m}))
	// Output:
	// 2/1 1/1 <nil>
	// 11/6
	// range 23/6 23/6 <nil>
}
