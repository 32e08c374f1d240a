// Package lrat follows a text LRAT proof as strictly as cake_lpr does, for tests that cannot count on that program.
package lrat

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Clauses returns those of a DIMACS file that has one to a line.
func Clauses(dimacs string) (clauses [][]int, err error) {
	for line := range strings.Lines(dimacs) {
		if strings.HasPrefix(line, "c") || strings.HasPrefix(line, "p") {
			continue
		}
		lists, err := listsOf(line, 1)
		if err != nil {
			return nil, err
		}
		clauses = append(clauses, lists[0])
	}
	return clauses, nil
}

// listsOf reads so many lists of numbers, each closed by 0.
func listsOf(line string, count int) (lists [][]int, err error) {
	var list []int
	for word := range strings.FieldsSeq(line) {
		switch number, err := strconv.Atoi(word); {
		case err != nil:
			return nil, err
		case number == 0:
			lists, list = append(lists, list), nil
		default:
			list = append(list, number)
		}
	}
	if len(lists) != count || list != nil {
		return nil, fmt.Errorf("%q is not %d lists", line, count)
	}
	return lists, nil
}

// Check returns nil if a proof derives the empty clause from a formula, with no hint to spare.
func Check(dimacs, proof string) error {
	clauses, err := Clauses(dimacs)
	if err != nil {
		return err
	}
	known, last := map[int][]int{}, len(clauses)
	for i, clause := range clauses {
		known[i+1] = clause
	}
	for line := range strings.Lines(proof) {
		if _, deleted, isDeletion := strings.Cut(line, " d "); isDeletion {
			lists, err := listsOf(deleted, 1)
			if err != nil {
				return err
			}
			for _, number := range lists[0] {
				delete(known, number)
			}
			continue
		}
		lists, err := listsOf(line, 2)
		if err != nil || len(lists[0]) == 0 || lists[0][0] <= last {
			return fmt.Errorf("%q is not the next step", line)
		}
		last = lists[0][0]
		step := lists[0][1:]
		if err := follow(known, step, lists[1]); err != nil {
			return fmt.Errorf("step %d: %w", last, err)
		}
		if known[last] = step; len(step) == 0 {
			return nil
		}
	}
	return errors.New("there is no empty clause")
}

// follow denies a step. Each hint must then have one literal left, but the last none.
func follow(known map[int][]int, step, hints []int) error {
	isFalse := map[int]bool{}
	for _, literal := range step {
		isFalse[literal] = true
	}
	for i, hint := range hints {
		clause, isKnown := known[hint]
		left := slices.DeleteFunc(slices.Clone(clause), func(literal int) bool { return isFalse[literal] })
		switch {
		case isKnown && len(left) == 0 && i == len(hints)-1:
			return nil
		case !isKnown || len(left) != 1 || isFalse[-left[0]]:
			return fmt.Errorf("clause %d is gone, or forces nothing", hint)
		}
		isFalse[-left[0]] = true
	}
	return errors.New("the hints lead to no conflict")
}
