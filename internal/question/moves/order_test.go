package moves_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// riding puts each link on one fiber, with no channels. A link on fiber -1 is not up.
func riding(fibers ...network.FiberID) moves.Routing {
	routing := moves.Routing{Mapping: make(network.Mapping, len(fibers)), Channels: make(network.Channels, len(fibers))}
	for link, fiber := range fibers {
		if fiber >= 0 {
			routing.Mapping[link] = network.Lightpath{fiber}
		}
	}
	return routing
}

// tuned gives each link one channel.
func tuned(routing moves.Routing, channels ...network.Channel) moves.Routing {
	for link, channel := range channels {
		routing.Channels[link] = []network.Channel{channel}
	}
	return routing
}

func spell(steps []moves.Step) string {
	var words []string
	for _, step := range steps {
		word := fmt.Sprint("l", step.Link)
		add := func(label string, count int) {
			if count > 0 {
				word += fmt.Sprint(" ", label, " ", count)
			}
		}
		add("mends", step.Effect.Mends.Count)
		add("adds", step.Effect.Adds.Count)
		add("relieves", step.Effect.Relieves.Count)
		add("congests", step.Effect.Congests.Count)
		if step.Effect.CongestsWhileDown {
			word += " congests while down"
		}
		add("separates", len(step.Effect.Separates))
		add("shares", len(step.Effect.Shares))
		add("overloads", len(step.Effect.Overloads))
		add("clashes", len(step.Effect.Clashes))
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func TestOrder(t *testing.T) {
	free, guarded := scenario.New(0, "A-B A-B A-B", "A-B A-B"), scenario.New(1, "A-B A-B A-B", "A-B A-B")
	inSite := scenario.New(1, "A-B", "A-B A-C")
	inSite.Nodes[2].Site, inSite.Nodes[1].Optional = new(network.NodeID(0)), true
	for _, c := range []struct {
		name     string
		in       *network.Instance
		from, to moves.Routing
		steps    string
		finding  moves.Finding
	}{
		{"nothing changes", guarded, riding(0, 1), riding(0, 1), "", moves.Safe},
		{"a link within a site comes up", inSite, riding(0, -1), moves.Routing{Mapping: network.Mapping{{0}, {}}, Channels: make(network.Channels, 2)}, "l1 mends 2", moves.Safe},
		{"two links part", guarded, riding(0, 0), riding(0, 1), "l1 mends 1", moves.Safe},
		{"a link comes up", guarded, riding(0, -1), riding(0, 1), "l1 mends 1", moves.Safe},
		{"a link waits lest it share a risk", guarded, riding(0, 1), riding(1, 2), "l1, l0", moves.Safe},
		{"a swap must share a risk", guarded, riding(0, 1), riding(1, 0), "l0 adds 1, l1 mends 1", moves.Impossible},
		{"a link waits for room", free.WithLimit(1), riding(0, 1), riding(1, 2), "l1, l0", moves.Safe},
		{"a swap of full fibers", free.WithLimit(1), riding(0, 1), riding(1, 0), "l0 overloads 1, l1", moves.Impossible},
		{"a link waits for a retune", free, tuned(riding(0, 1), 1, 1), tuned(riding(1, 1), 1, 2), "l1, l0", moves.Safe},
		{"a swap of channels", free, tuned(riding(0, 0), 1, 2), tuned(riding(0, 0), 2, 1), "l0 clashes 1, l1", moves.Impossible},
		{"unknown channels are no retune", free, riding(0, 0), tuned(riding(0, 0), 2, 1), "", moves.Safe},
	} {
		if steps, finding := moves.Order(t.Context(), c.in, c.from, c.to); spell(steps) != c.steps || finding != c.finding {
			t.Errorf("%s: got %q and the finding %d, want %q and %d", c.name, spell(steps), finding, c.steps, c.finding)
		}
	}
}

func TestAStoppedOrderListsEveryStepUntried(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	steps, finding := moves.Order(ctx, scenario.New(1, "A-B A-B A-B", "A-B A-B"), riding(0, 0), riding(1, 2))
	if finding != moves.Stopped || !slices.Equal(steps, []moves.Step{{Link: 0}, {Link: 1}}) {
		t.Errorf("got %v and the finding %d", steps, finding)
	}
}

func TestAnOrderOutOfPatienceStillJudgesEachStep(t *testing.T) {
	patience := tuning.OrderPatience
	defer func() { tuning.OrderPatience = patience }()
	tuning.OrderPatience = 0
	steps, finding := moves.Order(t.Context(), scenario.New(1, "A-B A-B", "A-B A-B"), riding(0, 1), riding(1, 0))
	if finding != moves.Stopped || spell(steps) != "l0 adds 1, l1 mends 1" || len(steps[0].Effect.CutsOff) != 1 {
		t.Errorf("got %q and the finding %d", spell(steps), finding)
	}
}
