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
)

type exportOptions struct {
	source      format.Source
	format      export.Format
	result, out string
	reduce      search.ReductionName
	seed        uint64
}

// instanceFormat is an instance file, with all that the flags added.
const instanceFormat export.Format = "instance"

// The formats without --result, and with it.
var (
	modelFormats = []export.Format{export.CNF, export.MPS, export.LP, instanceFormat}
	proofFormats = []export.Format{export.CNF, export.DRAT, export.LRAT}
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
				Usage: "write the clausal certificate saved in `FILE`, as " + anyOf(proofFormats) + ", and not a model",
			},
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
	in, err := loadInstance(ctx, std, o.source, arguments, o.result)
	if err != nil {
		return err
	}
	if err := checkOutputs(in.files, o.out); err != nil {
		return err
	}
	if len(in.Unused) > 0 { // standard output is the file, and has no place for this
		fmt.Fprintln(std.Err, in.Unused.Line())
	}
	if o.format == instanceFormat {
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
	file, err := export.Proof(ctx, in.Instance, &saved.Claim, o.format)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", o.result, err)
	}
	return file, nil
}
