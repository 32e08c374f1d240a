package certificate

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// CheckMapping returns nil only if mapping gives each link an allowed lightpath, keeps
// the fibers within their limits and is k-survivable. Otherwise the error may be an
// [*Overload], a [*Sharing] or a [*Breach]. [Clashes] checks channels. The time can grow with the lightpaths'
// length to the power k-1, unless links that share no risk make the mapping survive.
//
// If the links' other directions take other lightpaths, pass those as returns.
//
// It has no evidence about traffic. So with demands the error may also be a [*Congestion] or
// [ErrUnrouted], which [CheckTraffic] can settle.
func CheckMapping(ctx context.Context, in *network.Instance, mapping network.Mapping, returns ...network.Mapping) error {
	if err := in.Validate(); err != nil {
		return err
	}
	in, err := Accepting(ctx, in)
	if err != nil {
		return err
	}
	return checkSurvivable(ctx, in, mapping, nil, returns)
}

func checkSurvivable(ctx context.Context, in *network.Instance, mapping network.Mapping, flows *Flows, returns []network.Mapping) error {
	ridden, err := riddenBy(in, mapping, returns, checkAllowed)
	if err != nil {
		return err
	}
	if overloads := Overloads(in, mapping, returns...); len(overloads) > 0 {
		return overloads[0]
	}
	if sharings := Sharings(in, ridden); len(sharings) > 0 {
		return sharings[0]
	}
	if err := checkSurvival(ctx, in, ridden); err != nil {
		return err
	}
	return checkTraffic(ctx, in, ridden, flows)
}

// riddenBy returns, by link, the fibers of all its directions, once check accepts each direction.
func riddenBy(in *network.Instance, mapping network.Mapping, returns []network.Mapping, check func(*network.Instance, network.Mapping) error) (network.Mapping, error) {
	for _, direction := range append([]network.Mapping{mapping}, returns...) {
		if err := check(in, direction); err != nil {
			return nil, err
		}
	}
	return allDirections(mapping, returns), nil
}

func allDirections(mapping network.Mapping, returns []network.Mapping) network.Mapping {
	ridden := slices.Clone(mapping)
	for _, back := range returns {
		for link, path := range back {
			ridden[link] = slices.Concat(ridden[link], path)
		}
	}
	return ridden
}

// checkWalks confirms that each link has a lightpath.
func checkWalks(in *network.Instance, mapping network.Mapping) error {
	if err := coversLinks(in, mapping); err != nil {
		return err
	}
	for link, path := range mapping {
		if _, err := in.Walk(network.LinkID(link), path); err != nil {
			return err
		}
	}
	return nil
}

// checkAllowed confirms that each link has a lightpath that obeys its rules.
func checkAllowed(in *network.Instance, mapping network.Mapping) error {
	if err := checkWalks(in, mapping); err != nil {
		return err
	}
	for link, path := range mapping {
		if err := in.CheckRules(network.LinkID(link), path); err != nil {
			return err
		}
	}
	return nil
}
