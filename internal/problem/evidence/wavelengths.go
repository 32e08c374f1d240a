package evidence

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// RestsOnLimits reports whether a checked refutation is not known to hold without the limits.
func RestsOnLimits(ctx context.Context, in *network.Instance, r *certificate.Refutation) bool {
	return r.Kind == certificate.Cases && in.HasLimits() && Check(ctx, in.WithoutLimits(), r) != nil
}

// Full returns the fibers whose wavelengths r counts, and those that are too narrow for some
// link. Under continuity it may also rely on the channels that others lack.
func Full(in *network.Instance, r *certificate.Refutation) []network.FiberID {
	if r.Kind != certificate.Cases {
		return nil
	}
	names := in.FiberNames(Narrow(in))
	for _, limit := range r.Limits {
		names = append(names, limit.Fibers...)
	}
	return slices.DeleteFunc(idsOf(names, in.Index().Fibers), func(fiber network.FiberID) bool { return in.Fibers[fiber].Wavelengths == nil })
}

// Narrow returns the fibers that some link is too wide for.
func Narrow(in *network.Instance) []network.FiberID {
	widest := 0
	for id := range in.Links {
		widest = max(widest, in.Links[id].Width())
	}
	return model.New(in).TooNarrow(widest)
}

// IsPacking reports whether a limit counts the links that fit on a fiber together.
func IsPacking(l certificate.Limit) bool { return len(l.Fibers) > 0 && len(l.Counts) > 0 }

// hasPacking reports whether an argument, or one within it, has a packing.
func hasPacking(a *certificate.Argument) bool {
	return slices.ContainsFunc(a.Limits, func(l certificate.Limit) bool { return IsPacking(l) || (l.Core != nil && hasPacking(l.Core)) }) ||
		slices.ContainsFunc(a.Cases, func(c certificate.Case) bool { return c.Certificate != nil && hasPacking(&c.Certificate.Argument) })
}
