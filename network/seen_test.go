package network_test

import (
	"fmt"
	"testing"

	"github.com/ksmart/ksmart/network"
)

func TestRepeatsAreFoundInListsOfAnyLength(t *testing.T) {
	for _, size := range []int{3, 127, 128, 255, 256, 5000} {
		var b network.Builder
		var ring network.Lightpath
		for node := range size {
			ring = append(ring, b.Fiber(fmt.Sprint(node), fmt.Sprint((node+1)%size)))
		}
		chord := b.Fiber(fmt.Sprint(size-1), "1")
		link := b.Link("0", fmt.Sprint(size-1))
		in := b.Instance(1)

		_, err := in.Walk(link, ring[:size-1])
		if err != nil || in.Validate() != nil {
			t.Fatalf("a ring of %d: %v, %v", size, err, in.Validate())
		}
		_, err = in.Walk(link, ring)
		expect(t, err, `visits "0" twice`)
		_, err = in.Walk(link, append(ring[:size-1], chord))
		expect(t, err, `visits "1" twice`)
		in.Fibers[chord].Name = "f1"
		expect(t, in.Validate(), `two fibers are named "f1"`)
	}
}
