package prose

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestEveryMetricHasWordsOfItsOwn(t *testing.T) {
	d, speaker := newDescriber(scenario.New(1, "A-B", "A-B")), map[string]string{}
	for _, metric := range objective.Names() {
		cost := &certificate.Cost{Metric: metric, Objective: 40, LowerBound: 30}
		words := wordsFor(cost)
		sentence := words.state(d, &solve.Answer{Result: &verdict.Result{Cost: cost}})
		if !strings.Contains(sentence, words.amount(d, 40)) || !strings.Contains(sentence, "lower bound is "+words.amount(d, 30)+", a gap of 25.0%") {
			t.Errorf("%s is stated as %q", metric, sentence)
		}
		if other, taken := speaker[sentence]; taken {
			t.Errorf("%s and %s are both stated as %q", metric, other, sentence)
		}
		speaker[sentence] = metric
	}
}

func TestProgressGivesAmountsTheirUnits(t *testing.T) {
	in := &network.Instance{LengthUnit: "km"}
	for metric, want := range map[objective.Metric]string{
		objective.Length:      "minimize: best 40 km, bound 30 km, gap 25.0%",
		objective.Utilization: "minimize: best 40%, bound 30%, gap 25.0%",
		objective.Hops:        "minimize: best 40, bound 30, gap 25.0%",
	} {
		cost := &certificate.Cost{Metric: string(metric), Objective: 40, LowerBound: 30}
		if got := Progress(in, question.Progress{Stage: search.Minimizing, Cost: cost}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
