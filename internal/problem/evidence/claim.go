package evidence

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// The later versions of the result format, by what each added.
const (
	versionWithArguments = 2 // and channels, stations and lives
	versionWithTraffic   = 3 // and drawings, diversity, packings, tallies and accepted failures
)

// LowestVersion returns the first version of the format that has all that a claim holds.
func LowestVersion(claim *certificate.Claim) int {
	r := cmp.Or(claim.Certificate, &certificate.Refutation{})
	hasChannels := slices.ContainsFunc(claim.Mapping, func(route certificate.Route) bool { return route.Channels != nil })
	switch {
	case HasDrawing(r) || RestsOnTraffic(r) || RestsOnDiversity(r) || hasPacking(&r.Argument),
		claim.Flows != nil || claim.MaxUtilization != nil || claim.Accepted != nil:
		return versionWithTraffic
	case hasChannels || r.Kind == certificate.Cases || len(r.Stations)+len(r.Lives) > 0:
		return versionWithArguments
	default:
		return certificate.Version
	}
}

// NewClaim returns the claim of a verdict, with no evidence yet. The instance must name all failures
// that it accepts: see [certificate.Accepting].
func NewClaim(in *network.Instance, verdict certificate.Verdict) certificate.Claim {
	claim := certificate.Claim{Verdict: verdict, K: in.K}
	if len(in.Accepted) > 0 {
		claim.Accepted = in.Accepted
	}
	claim.Version = LowestVersion(&claim)
	return claim
}

// Accepting is [certificate.Accepting] for a model. It returns m itself if that names all that it accepts.
func Accepting(ctx context.Context, m *model.Model) (*model.Model, error) {
	if !m.AcceptUnavoidable {
		return m, nil
	}
	named, err := certificate.Accepting(ctx, m.Instance)
	if err != nil {
		return nil, err
	}
	return m.Like(named), nil
}

// Judged returns the instance as a claim about it has it: with its k, and the failures that it accepts by name.
func Judged(in *network.Instance, claim *certificate.Claim) *network.Instance {
	judged := model.WithK(in, claim.K)
	judged.Accepted, judged.AcceptUnavoidable = claim.Accepted, false
	return judged
}

// VersionWith returns the first version that has all that a claim and its cost hold. The cost may be nil.
func VersionWith(claim *certificate.Claim, cost *certificate.Cost) int {
	if cost != nil && (cost.UpTo > 0 || needsThirdVersion(&cost.Bound.Argument)) {
		return versionWithTraffic
	}
	return LowestVersion(claim)
}

func needsThirdVersion(a *certificate.Argument) bool {
	addsUp := slices.ContainsFunc(a.Limits, func(l certificate.Limit) bool { return l.Tally != nil || l.Count != nil })
	return addsUp || hasPacking(a) || hasBottleneck(a) || len(keptApartIn(a)) > 0
}

// HasDrawing reports whether a refutation, or that of one of its cases, argues that links cannot cross.
func HasDrawing(r *certificate.Refutation) bool { return DrawingOf(r) != nil }

// DrawingOf returns the first drawing of a refutation or of its cases, or nil.
func DrawingOf(r *certificate.Refutation) *certificate.Drawing {
	if r == nil {
		return nil
	}
	drawing := r.Drawing
	for _, c := range r.Cases {
		drawing = cmp.Or(drawing, DrawingOf(c.Certificate))
	}
	return drawing
}

// Overpasses counts the points of a drawing at which two fibers cross.
func Overpasses(drawing *certificate.Drawing) (overpasses int) {
	for _, point := range drawing.Points {
		if point.Node == "" {
			overpasses++
		}
	}
	return overpasses
}

// SetChannels gives the routes that [certificate.Routes] returned their channels, which may be nil.
func SetChannels(routes []certificate.Route, channels network.Channels) {
	for link := range channels {
		routes[link].Channels = slices.Clone(channels[link])
	}
}
