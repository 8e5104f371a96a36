package drsgen_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/shoalgraph/shoal/kernels/drsgen"
	"github.com/shoalgraph/shoal/kernels/reach"
)

func Example() {
	ctx := context.Background()
	var events []reach.Event // a message goes round a ring of five, one hop a minute
	for i := range int32(300) {
		events = append(events, reach.Event{Source: i % 5, Target: (i + 1) % 5, Time: int64(i) * int64(time.Minute)})
	}
	model, err := drsgen.Fit(ctx, events, drsgen.Options{Kind: drsgen.KindCalibrated, Deltas: []time.Duration{3 * time.Minute}})
	if err != nil {
		log.Fatal(err)
	}
	base, err := drsgen.NewBase(ctx, events)
	if err != nil {
		log.Fatal(err)
	}
	model.Span *= 2
	model.Calibrated.Rows *= 2
	generated, err := drsgen.Generate(ctx, model, base, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(generated), "rows on", len(base), "pairs over", model.Span/3600, "hours")
	// Output: 600 rows on 5 pairs over 10 hours
}
