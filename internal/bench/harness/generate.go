package harness

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ksmart/ksmart/internal/bench/generate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Plan reads the maps, and returns the function that draws and saves the instances.
func Plan(request GenerateRequest) (draw func(context.Context) error, err error) {
	plan, err := readPlan(request)
	switch {
	case err != nil:
		return nil, err
	case request.Suite != "":
		return func(ctx context.Context) error { return drawSuite(ctx, plan, request) }, nil
	case plan.Size() > 1:
		return nil, fmt.Errorf("that is %d instances, which need --suite FOLDER", plan.Size())
	}
	return func(ctx context.Context) error { return drawOne(ctx, plan, request) }, nil
}

func readPlan(request GenerateRequest) (generate.Plan, error) {
	designs, designErr := generate.ParseEach("--design", request.Designs, generate.ParseDesign)
	routers, routersErr := generate.ParseEach("--routers", request.Routers, generate.ParseRouters)
	maps, mapErr := generate.ParseEach("--map", request.Maps, generate.ParseMap)
	plan := generate.Plan{Maps: maps, Ks: request.Ks, Designs: designs, Routers: routers, Traffic: request.Traffic, Seed: request.Seed, Count: request.Count, Adjust: request.Adjust}
	if err := cmp.Or(designErr, routersErr, mapErr); err != nil {
		return plan, err
	}
	for _, source := range request.Physical {
		m, notes, err := generate.ReadMap(source)
		if err != nil {
			return plan, err
		}
		if slices.ContainsFunc(plan.Maps, func(other generate.Map) bool { return other.Name == m.Name }) {
			return plan, fmt.Errorf("two maps are named %q; rename the file %q", m.Name, source.Physical)
		}
		for _, note := range notes {
			request.Note(note)
		}
		plan.Maps = append(plan.Maps, m)
	}
	return plan, nil
}

func drawOne(ctx context.Context, plan generate.Plan, request GenerateRequest) error {
	for in, err := range plan.Instances(ctx) {
		if err != nil {
			return err
		}
		data, err := format.MarshalInstance(in)
		if err != nil {
			return err
		}
		if request.Out == "" {
			_, err = request.Stdout.Write(data)
			return err
		}
		var inputs []string
		for _, source := range request.Physical {
			inputs = append(inputs, source.Files()...)
		}
		return format.WriteFile(request.Out, data, inputs...)
	}
	return ctx.Err()
}

func drawSuite(ctx context.Context, plan generate.Plan, request GenerateRequest) error {
	instances, err := plan.WriteSuite(ctx, request.Suite, func(reason error) { request.Note(reason.Error()) })
	if err == nil {
		fmt.Fprintf(request.Stdout, "%s lists %s\n", text.Printable(filepath.Join(request.Suite, generate.ManifestName)), text.Count(instances, "instance"))
	}
	return err
}
