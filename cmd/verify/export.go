package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
)

type exportOptions struct {
	source      format.Source
	format      export.Format
	result, out string
	from        string
	reduce      search.ReductionName
	seed        uint64
}

// instanceFormat is an instance file, with all that the flags added.
const instanceFormat export.Format = "instance"

// The formats without --result, and with it.
var (
	modelFormats = []export.Format{export.CNF, export.MPS, export.LP, instanceFormat}
	proofFormats = []export.Format{export.CNF, export.DRAT, export.LRAT, export.VIPR, instanceFormat}
)

func exportCommand() cmdline.Command {
	var o exportOptions
	return timed(cmdline.Command{
		Name:      "export",
		Summary:   "write the instance, a complete model or a saved proof, for other solvers and checkers",
		Arguments: instanceArgument,
		Examples: []cmdline.Example{
			{Purpose: "Write the whole instance as a formula, for any SAT solver", Lines: []string{
				"verify export examples/two-links.json --format cnf --reduce none --out whole.cnf",
			}},
			{Purpose: "Prove an optimum to a checker of VIPR files", Lines: []string{
				"verify solve examples/nsfnet.json --portable --minimize hops --out hops.json",
				"verify export examples/nsfnet.json --result hops.json --format vipr --out hops.vipr",
			}},
			{Purpose: "Turn a workbook into one instance file", Lines: []string{
				"verify export examples/planner/network.xlsx --format instance --out network.json",
			}},
		},
		Flags: slices.Concat([]cmdline.Flag{
			{
				Name: "format", Category: mainFlags, Value: cmdline.One(&o.format, cmdline.OneOf(slices.Concat(modelFormats, proofFormats)...)),
				Usage: "write `FORMAT`",
			},
			{
				Name: "result", Category: mainFlags, Value: cmdline.One(&o.result, cmdline.PathOrStdin),
				Usage: "write the evidence saved in `FILE`, or the instance that it is about, and not a model",
			},
			fromFlag(&o.from),
			outFlag(&o.out, "write to `FILE`, not to standard output"),
			reduceFlag(&o.reduce),
			seedFlag(&o.seed),
		}, sourceFlags(&o.source)),
		Run: o.run,
	})
}

func anyOf(formats []export.Format) string {
	return cmdline.Series(cmdline.OneOf(formats...).Choices, "or")
}

func (o *exportOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	switch {
	case o.result != "" && !slices.Contains(proofFormats, o.format):
		return errors.New("export --result needs --format " + anyOf(proofFormats))
	case o.result == "" && !slices.Contains(modelFormats, o.format):
		return errors.New("export needs --format " + anyOf(modelFormats) + ", or else --result")
	}
	o.source.OwnRoutes = o.result != "" && o.from == ""
	in, err := loadInstance(ctx, std, o.source, arguments, o.result, format.RoutesFile(o.from))
	if err != nil {
		return err
	}
	if err := checkOutputs(in.files, o.out); err != nil {
		return err
	}
	if len(in.Unused) > 0 { // standard output is the file, and has no place for this
		fmt.Fprintln(std.Err, in.Unused.Line())
	}
	if o.format == instanceFormat && o.result == "" {
		return o.write(in, instanceFile(in.Instance, in.notes))
	}
	build := o.model
	if o.result != "" {
		build = o.proof
	}
	file, err := build(ctx, in)
	if _, isFault := errors.AsType[*work.Fault](err); ctx.Err() != nil && !isFault {
		return stopped(std, "stopped before the file was ready")
	}
	if errors.Is(err, certificate.ErrTooLarge) {
		return stopped(std, err.Error())
	}
	if err != nil {
		return err
	}
	return o.write(in, file.Write)
}

func (o *exportOptions) write(in *input, file content) error {
	if o.out == "" {
		return file(in.std.Out)
	}
	return in.save(o.out, file)
}

func (o *exportOptions) model(ctx context.Context, in *input) (*export.File, error) {
	level, err := o.reduce.Resolve()
	if err != nil {
		return nil, err
	}
	file, err := export.Model(ctx, in.Instance, o.format, search.Settings{Reduce: level, Seed: o.seed})
	if err == nil && file.Residual.Size() < 2 && len(in.Routers) > 1 {
		printNotes(in.std, "contraction left a single piece, so the model is trivial; --reduce none exports the whole instance")
	}
	return file, err
}

func (o *exportOptions) proof(ctx context.Context, in *input) (*export.File, error) {
	saved, err := in.readResult(ctx, o.result)
	if err != nil {
		return nil, err
	}
	if saved.TooLarge != nil {
		return nil, saved.TooLarge
	}
	if slices.Contains(saved.Keys, "added") {
		return nil, fmt.Errorf("%s: no format holds the evidence of a repair; `solve --portable` on the instance, or on the repaired one, gives evidence that exports whole", o.result)
	}
	today, err := in.readToday(ctx, o.from, objective.Metric(saved.Metric()))
	if err != nil {
		return nil, err
	}
	evidence := export.Evidence{Claim: &saved.Claim, Cost: saved.Cost, Today: today.Mapping}
	if o.format == instanceFormat {
		judged, err := evidence.Instance(ctx, in.Instance)
		return &export.File{Write: routedFile(judged, today, in.notes)}, err
	}
	file, err := evidence.As(ctx, in.Instance, o.format)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", o.result, err)
	}
	return file, nil
}
