package audit_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// countdown ends once it has been asked so often, so that a test can stop work at every point.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func endingAfter(t *testing.T, looks int64) *countdown {
	c := &countdown{}
	c.Context, c.cancel = context.WithCancel(t.Context())
	c.left.Store(looks)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestAJudgmentAgreesWithItselfWhereverItIsStopped(t *testing.T) {
	in := scenario.New(3, "A-B B-C C-D D-E E-A", "A-B B-C C-D D-E E-A")
	routes, err := certificate.Routes(in, network.Mapping{{0}, {1}, {2}, {3}, {4}})
	if err != nil {
		t.Fatal(err)
	}
	counts := map[int64]bool{}
	for looks := int64(0); ; looks++ {
		j := audit.JudgeMapping(endingAfter(t, looks), in, in, routes, audit.Options{Detail: audit.List})
		if j.Unfinished {
			continue
		}
		a, f := j.Audit, j.Failures
		if a.Count != f.Count || int(f.Count) != len(f.List) || len(a.Worst) == 0 || a.Unlisted() != 0 || a.Complete && !f.Complete {
			t.Fatalf("after %d looks, the audit is %+v and the failures are %+v", looks, a, f)
		}
		counts[f.Count] = true
		if f.Complete {
			break
		}
	}
	if !counts[1] || !counts[10+10] || len(counts) < 4 {
		t.Errorf("it was stopped only at the counts %v", counts)
	}
}
