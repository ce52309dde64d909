// Consumer uses exactcut as a library from another module.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/tableau"
)

func main() {
	m, err := modelfile.Read(os.Args[1], modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := exactcut.Solve(context.Background(), m, exactcut.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)

	t, err := tableau.FromModel(m)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := t.Optimize(); err != nil {
		log.Fatal(err)
	}
	fmt.Println("relaxation", t.Objective())
}
