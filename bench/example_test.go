package bench_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/ksmart/ksmart/bench"
)

func ExampleRead() {
	results := strings.NewReader(`
{"version":1,"name":"ring","settings":{"reduce":"smart"},"ending":"finished","verdict":"feasible","certified":true,"seconds":0.004}
{"version":1,"name":"ring","settings":{"reduce":"none"},"ending":"timeout","verdict":"unknown","certified":false,"seconds":10}
`)
	records, err := bench.Read(results)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range records {
		fmt.Println(r.Name, r.Settings.Reduce, r.Ending, r.Verdict, r.Seconds)
	}
	// Output:
	// ring smart finished feasible 0.004
	// ring none timeout unknown 10
}
