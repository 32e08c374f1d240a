package prose

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/audit"
)

// sharing says what two diverse links share, and how much of it.
func (d describer) sharing(s audit.Sharing) string {
	bond := "of group " + Name(s.Group)
	if second := &d.in.Links[d.index.Links[s.Links[1]]]; second.Protects != nil && *second.Protects == d.index.Links[s.Links[0]] {
		bond = "a 1+1 pair"
	}
	clause := fmt.Sprintf("%s, %s, share %s", list(s.Links, d.link), bond, list(s.Risks, d.sharedRisk))
	switch {
	case len(s.Fibers) == 0:
		return clause
	case s.Length == nil:
		return clause + "; they ride " + text.Count(len(s.Fibers), "fiber") + " together"
	}
	return fmt.Sprintf("%s; they ride %s together, for a length of %s", clause, text.Count(len(s.Fibers), "fiber"), d.length(*s.Length))
}

// sharedRisk adds how far a group's fibers run together, if a map shows that.
func (d describer) sharedRisk(name string) string {
	if group := d.groups[name]; group != nil && group.Extent != nil && group.Extent.Length > 0 {
		return fmt.Sprintf("%s (%.1f km)", d.briefRisk(name), float64(group.Extent.Length)/1000)
	}
	return d.briefRisk(name)
}

// lackOfDiversity is the reason of a refutation that keeps diverse links apart.
func (d describer) lackOfDiversity(r *certificate.Refutation) reason {
	sets := evidence.Diverse(d.in, r)
	ctx, cancel := context.WithTimeout(context.Background(), tuning.HintPatience)
	defer cancel()
	if bond := evidence.BondAmong(ctx, d.in, sets); bond != nil {
		return reason{sentence: fmt.Sprintf("%s must be diverse, but neither can avoid %s.", list(bond.Links, d.link), list(bond.Risks, d.briefRisk))}
	}
	described := make([]string, len(sets))
	for i, links := range sets {
		described[i] = list(d.in.LinkNames(links), d.link)
	}
	if len(sets) == 1 {
		return reason{sentence: fmt.Sprintf("%s must be diverse, but share a risk in every mapping that meets all else. verify explain narrows it down.", described[0])}
	}
	why := reason{sentence: fmt.Sprintf("%d sets of links must each be diverse, but in every mapping that meets all else, two links of one share a risk. verify explain narrows it down.", len(sets))}
	for _, links := range described[:min(len(sets), maxNamed)] {
		why.details = append(why.details, "Diverse: "+links+".")
	}
	return why
}
