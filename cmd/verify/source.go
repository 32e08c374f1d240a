package main

import (
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// sourceFlags are those of every command that reads an instance.
func sourceFlags(src *format.Source) []cmdline.Flag {
	return slices.Concat([]cmdline.Flag{
		{
			Name: "k", Category: mainFlags, Value: cmdline.Maybe(&src.K, cmdline.Int), Absent: "the file's k, or 1",
			Usage: "survive any `N` failures",
		},
		{
			Name: "physical", Category: mainFlags, Value: cmdline.One(&src.Physical, cmdline.PathOrStdin),
			Usage: "read the fibers from `FILE`",
		},
		{
			Name: "logical", Category: mainFlags, Value: cmdline.One(&src.Logical, cmdline.PathOrStdin),
			Usage: "read the links from `FILE`; alone, each is its own fiber",
		},
		{
			Name: "srlgs", Category: ruleFlags, Value: cmdline.One(&src.Groups, cmdline.PathOrStdin),
			Usage: "add the shared-risk groups in the table `FILE`",
		},
		{
			Name: "down", Category: ruleFlags, Value: names(&src.Down),
			Usage: "take the fibers, risk groups, nodes, routers or links in `NAMES` to be out already, before k more fail",
		},
		{
			Name: "optional", Category: ruleFlags, Value: names(&src.Optional),
			Usage: "let the routers in `NAMES` be cut off",
		},
		{
			Name: "max-length", Category: ruleFlags, Value: cmdline.Maybe(&src.MaxLength, cmdline.Float), Absent: "no limit",
			Usage: "allow no lightpath longer than `LENGTH`",
		},
		{
			Name: "max-hops", Category: ruleFlags, Value: cmdline.Maybe(&src.MaxHops, cmdline.Int), Absent: "no limit",
			Usage: "allow no lightpath of more than `N` fibers",
		},
		{
			Name: "alias", Category: readingFlags, Value: cmdline.One(&src.Alias, cmdline.PathOrStdin),
			Usage: "pair routers with physical nodes as the table `FILE` says",
		},
	}, adjustingFlags(src), planningFlags(src), trafficFlags(&src.Traffic), layerFlags(src))
}

// planningFlags say which failures are accepted, and how likely they are.
func planningFlags(src *format.Source) []cmdline.Flag {
	accept := cmdline.Func(func(_, value string) error { return src.ParseAccept(value) })
	rate := cmdline.Func(func(_, value string) error { return src.Cuts.ParseRate(value) })
	repair := cmdline.Func(func(_, value string) error { return src.Cuts.ParseRepairTime(value) })
	return []cmdline.Flag{
		{
			Name: "accept", Category: ruleFlags, Value: accept.Repeated(),
			Usage: "judge no failure that holds one of `FAILURES`, such as f7,f1+f2; \"unavoidable\" is each that no routing survives",
		},
		{
			Name: "cut-rate", Category: ruleFlags, Value: rate,
			Usage: "give each fiber that has no unavailability `N` cuts in a year for each 1,000 km; it needs --repair-time",
		},
		{
			Name: "repair-time", Category: ruleFlags, Value: repair,
			Usage: "take `TIME`, such as 12h, to mend each of those cuts",
		},
	}
}

// adjustingFlags change an instance whether it was read or drawn.
func adjustingFlags(src *format.Source) []cmdline.Flag {
	return []cmdline.Flag{
		{
			Name: "node-failures", Category: ruleFlags, Value: cmdline.Switch(&src.NodeFailures),
			Usage: "let nodes fail too",
		},
		{
			Name: "router-failures", Category: ruleFlags, Value: cmdline.Switch(&src.RouterFailures),
			Usage: "let routers fail too",
		},
		continuityFlag(&src.Continuity),
	}
}

func continuityFlag(continuity *bool) cmdline.Flag {
	return cmdline.Flag{
		Name: "continuity", Category: ruleFlags, Value: cmdline.Switch(continuity),
		Usage: "keep each wavelength on one channel from end to end",
	}
}

// trafficFlags give an instance that is read its demands.
func trafficFlags(traffic *format.TrafficOptions) []cmdline.Flag {
	capacity := cmdline.Func(func(_, value string) error { return traffic.ParseCapacity(value) })
	return append([]cmdline.Flag{
		{
			Name: "demands", Category: demandFlags, Value: cmdline.Call(traffic.SetDemands, cmdline.PathOrStdin),
			Usage: "carry the demands in the list or matrix `FILE`; \"file\" reads those in the instance's own files",
		},
		{
			Name: "demand-direction", Category: demandFlags, Value: cmdline.One(&traffic.Direction, cmdline.OneOf(format.OneWay, format.BothWays)),
			Absent: string(format.OneWay), Usage: "say which `WAY` each demand flows",
		},
		{
			Name: "capacity", Category: demandFlags, Value: capacity,
			Usage: "give `RATE`, such as 400G, to each link that has no capacity",
		},
	}, carryingFlags(traffic)...)
}

// carryingFlags say how demands are carried, whether they were read or drawn.
func carryingFlags(traffic *format.TrafficOptions) []cmdline.Flag {
	limit := cmdline.Func(func(_, value string) error { return traffic.ParseMaxUtilization(value) })
	return []cmdline.Flag{
		{
			Name: "max-utilization", Category: demandFlags, Value: limit, Absent: "the file's, or 100%",
			Usage: "fill no link above `PERCENT` of its capacity",
		},
		{
			Name: "routing", Category: demandFlags, Value: cmdline.Maybe(&traffic.Routing, cmdline.OneOf(network.OptimalRouting, network.ECMP)),
			Absent: "the file's, or optimal", Usage: "spread each demand over the links in this `WAY`",
		},
	}
}

// layerFlags say how to read a single layer.
func layerFlags(src *format.Source) []cmdline.Flag {
	wavelengths := cmdline.Func(func(_, value string) error { return src.ParseWavelengths(value) })
	column := cmdline.Func(func(_, value string) error { return src.ParseChoices([]string{value}, nil) })
	where := cmdline.Func(func(_, value string) error { return src.ParseChoices(nil, []string{value}) })
	return append([]cmdline.Flag{
		{
			Name: "wavelengths", Category: ruleFlags, Value: wavelengths,
			Usage: "read the wavelengths in the files, and give `N` to each fiber that has none; \"file\" only reads them",
		},
		{
			Name: "column", Category: readingFlags, Value: column.Repeated(),
			Usage: "read a column or attribute as a key of ours: `KEY=HEADING`, such as srlg=Trench",
		},
		{
			Name: "ignore", Category: readingFlags, Value: cmdline.Append(&src.Ignore, cmdline.Text),
			Usage: "leave out the column, attribute or sheet `HEADING`",
		},
		{
			Name: "where", Category: readingFlags, Value: where.Repeated(),
			Usage: "keep only the rows with one of some values: `HEADING=A,B`",
		},
		{
			Name: "strict", Category: readingFlags, Value: cmdline.Switch(&src.Strict),
			Usage: "refuse any guess and any unread column",
		},
		{
			Name: "exact-names", Category: readingFlags, Value: cmdline.Switch(&src.ExactNames),
			Usage: "keep apart names that differ only in case, spacing or the spelling of a number",
		},
		{
			Name: "length-unit", Category: readingFlags, Value: cmdline.One(&src.LengthUnit, lengthUnit),
			Usage: "read bare lengths in, and convert others to, `UNIT`",
		},
		{
			Name: "merge-twins", Category: readingFlags, Value: cmdline.Switch(&src.MergeTwins),
			Usage: "read rows A,B and B,A as two directions of one edge",
		},
		{
			Name: "keep-twins", Category: readingFlags, Value: cmdline.Switch(&src.KeepTwins),
			Usage: "read rows A,B and B,A as parallel edges, not as two directions of one",
		},
		{
			Name: "drop-external", Category: readingFlags, Value: cmdline.Switch(&src.DropExternal),
			Usage: "leave out nodes marked \"Internal 0\", which are other networks",
		},
		{
			Name: "use-ids", Category: readingFlags, Value: cmdline.Switch(&src.UseIDs),
			Usage: "name nodes by their ids, even if they have labels",
		},
	}, mapFlags(src)...)
}

// mapFlags say what to make of drawn routes.
func mapFlags(src *format.Source) []cmdline.Flag {
	const usual = "10 times --shared-within"
	distance := cmdline.Func(func(flag, value string) error {
		return src.Map.ParseDistances(func(asked string) (string, bool) { return value, asked == flag })
	})
	return []cmdline.Flag{
		{
			Name: "shared-within", Category: drawnFlags, Value: distance,
			Usage: "make risk groups of fibers whose drawn routes run within `DISTANCE` of each other, such as 50m",
		},
		{
			Name: "shared-length", Category: drawnFlags, Value: distance, Absent: usual,
			Usage: "count only routes that run together for more than `DISTANCE`",
		},
		{
			Name: "shared-beyond", Category: drawnFlags, Value: distance, Absent: usual,
			Usage: "count only what lies beyond `DISTANCE` from a site of both fibers",
		},
		{
			Name: "shared-crossings", Category: drawnFlags, Value: cmdline.Switch(&src.Map.SharedCrossings),
			Usage: "make risk groups of fibers whose routes cross too",
		},
		{
			Name: "join-within", Category: drawnFlags, Value: distance, Absent: "1m",
			Usage: "join drawn lines whose ends are within `DISTANCE`",
		},
	}
}

// lengthUnit is left for the reader to judge, which knows each unit's other spellings.
var lengthUnit = cmdline.Type[string]{Parse: cmdline.Text.Parse, Choices: []string{"km", "m", "mi", "ft"}}

// names is a flag whose values are names between commas.
func names(all *[]string) cmdline.Value {
	return cmdline.Func(func(flag, value string) error {
		more, err := format.SplitNames(flag, value)
		*all = append(*all, more...)
		return err
	}).Repeated()
}

func fromFlag(path *string) cmdline.Flag {
	return cmdline.Flag{
		Name: "from", Category: mainFlags, Value: cmdline.One(path, cmdline.PathOrStdin), Absent: "the links' own routes",
		Usage: "count moves from today's mapping in `FILE`",
	}
}
