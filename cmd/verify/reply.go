package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/show"
	"github.com/ksmart/ksmart/internal/show/tables"
	"github.com/ksmart/ksmart/network"
)

// replyOptions say in which forms an answer is wanted. An empty path asks for no file.
type replyOptions struct {
	json                bool
	out, report, tables string
}

// flags leaves out --out, which not every command has.
func (o *replyOptions) flags() []cmdline.Flag {
	return []cmdline.Flag{
		jsonFlag(&o.json),
		{
			Name: "report", Category: outputFlags, Value: cmdline.One(&o.report, cmdline.Path),
			Usage: "draw the answer on the offline page `FILE.html`",
		},
		{
			Name: "tables", Category: outputFlags, Value: cmdline.One(&o.tables, cmdline.Path),
			Usage: "save the answer as tables in `FILE.xlsx`, or as CSV files in a folder",
		},
	}
}

// check refuses, before any long work, the files that could not be saved after it.
func (o *replyOptions) check(inputs []string) error {
	if err := checkOutputs(inputs, o.out, o.report); err != nil || o.tables == "" {
		return err
	}
	taken := slices.Concat(inputs, []string{o.out, o.report})
	return tables.CheckOutput(o.tables, slices.DeleteFunc(taken, func(path string) bool { return path == "" })...)
}

// content writes a file.
type content func(io.Writer) error

// deliver gives an answer in the forms that are wanted. Out is what --out saves; nil saves nothing.
//
// It saves the files first, so that they are there for whoever reads the answer. One that cannot
// be saved costs neither the others nor the answer.
func (o *replyOptions) deliver(ctx context.Context, in *input, answer show.View, out content) error {
	var outErr, tablesErr, reportErr, printErr error
	if o.out != "" && out != nil {
		if tables.IsWorkbook(o.out) {
			printNotes(in.std, "--out writes JSON, whatever the file's name; --tables writes a workbook")
		}
		outErr = in.save(o.out, out)
	}
	if o.tables != "" || o.report != "" {
		answer = answer.WithTraffic(ctx)
	}
	if o.tables != "" {
		tablesErr = tables.Save(o.tables, answer.Tables(), in.files...)
	}
	if o.report != "" {
		reportErr = in.save(o.report, func(w io.Writer) error { return answer.WritePage(ctx, w) })
	}
	if o.json {
		printErr = answer.WriteJSON(in.std.Out)
	} else {
		answer.WriteText(in.std.Out)
	}
	return cmp.Or(outErr, tablesErr, reportErr, printErr)
}

// save writes a file whole, but never over one that the command reads.
func (in *input) save(path string, write content) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	return format.WriteFile(path, data.Bytes(), in.files...)
}

// instanceFile writes an instance with the notes on the files that it came from.
func instanceFile(instance *network.Instance, notes []string) content {
	return routedFile(instance, format.Today{}, notes)
}

// routedFile is [instanceFile] with today's routes.
func routedFile(instance *network.Instance, today format.Today, notes []string) content {
	return func(w io.Writer) error {
		data, err := format.MarshalRouted(instance, today, notes...)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
}
