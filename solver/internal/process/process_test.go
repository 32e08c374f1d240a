package process

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/shared"
)

func TestEndlessOutputEndsTheRun(t *testing.T) {
	yes := shared.Program(t, "yes")
	scratch, err := NewScratch()
	if err != nil {
		t.Fatal(err)
	}
	defer scratch.Close()
	_, err = scratch.Run(t.Context(), Command{Path: yes, MaxOutput: 1000})
	if err == nil || !strings.Contains(err.Error(), "more than 1000 bytes") {
		t.Errorf("got error %v", err)
	}
}
