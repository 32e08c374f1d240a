package harness

import (
	"cmp"
	"errors"

	"github.com/ksmart/ksmart/bench/internal/journal"
	"github.com/ksmart/ksmart/bench/internal/summary"
	"github.com/ksmart/ksmart/internal/benchcmd"
	"github.com/ksmart/ksmart/internal/format"
)

func (harness) Summarize(request benchcmd.Summarize) (benchcmd.Summary, error) {
	if err := request.CheckOutputs(request.Files); err != nil {
		return nil, err
	}
	records, notes, err := journal.Merge(request.Files)
	if err != nil {
		return nil, err
	}
	if len(records) == 0 {
		return nil, errors.New("the result files hold no run")
	}
	for _, note := range notes {
		request.Note(note)
	}
	if request.Records != "" {
		merged, err := journal.Marshal(records...)
		if err == nil {
			err = format.WriteFile(request.Records, merged, request.Files...)
		}
		if err != nil {
			return nil, err
		}
	}
	s := summary.New(records, nil)
	return s, saveSummary(s, request.Outputs, request.Files)
}

func saveSummary(s *summary.Summary, outputs benchcmd.Outputs, inputs []string) error {
	if outputs.Records != "" {
		inputs = append([]string{outputs.Records}, inputs...)
	}
	var csvErr, pageErr error
	if outputs.CSV != "" {
		csvErr = format.WriteFile(outputs.CSV, s.CSV(), inputs...)
	}
	if outputs.Page != "" {
		pageErr = format.WriteFile(outputs.Page, s.Page(), inputs...)
	}
	return cmp.Or(csvErr, pageErr)
}
