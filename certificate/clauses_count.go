package certificate

import "slices"

// maxPlainCount is the most literals that are counted without helper variables.
const maxPlainCount = 6

// addExactlyOne says that exactly one of x is true.
func (f *formula) addExactlyOne(x []Literal) {
	if len(x) <= maxPlainCount {
		f.addExactlyOneByPairs(x)
		return
	}
	one, two := f.addCounter(x)
	f.add(one)
	f.add(-two)
}

func (f *formula) addExactlyOneByPairs(x []Literal) {
	f.add(x...)
	for i := range x {
		for j := range i {
			f.add(-x[i], -x[j])
		}
	}
}

// addNoneOrTwo says that none of x is true, or exactly two.
func (f *formula) addNoneOrTwo(x []Literal) {
	if len(x) > maxPlainCount {
		one, two := f.addCounter(x)
		f.add(-one, two)
		return
	}
	for i := range x {
		notAlone := slices.Clone(x)
		notAlone[i] = -x[i]
		f.add(notAlone...)
		for j := range i {
			for k := range j {
				f.add(-x[i], -x[j], -x[k])
			}
		}
	}
}

// addCounter says that at most two of x are true. It returns variables that are true just if
// at least one is, and at least two. This is a sequential counter: it makes such a pair for
// the first two literals, and a new pair for each further one.
func (f *formula) addCounter(x []Literal) (one, two Literal) {
	one, two = f.newVariable(note{is: "any", of: x[:2]}), f.newVariable(note{is: "two", of: x[:2]})
	// one = x[0] or x[1]
	f.add(-x[0], one)
	f.add(-x[1], one)
	f.add(x[0], x[1], -one)
	// two = x[0] and x[1]
	f.add(-x[0], -x[1], two)
	f.add(x[0], -two)
	f.add(x[1], -two)
	for _, next := range x[2:] {
		nextOne := f.newVariable(note{is: "any", of: []Literal{one, next}})
		nextTwo := f.newVariable(note{is: "two", of: []Literal{one, two, next}})
		// nextOne = one or next
		f.add(-one, nextOne)
		f.add(-next, nextOne)
		f.add(one, next, -nextOne)
		// nextTwo = two or (one and next)
		f.add(-two, nextTwo)
		f.add(-one, -next, nextTwo)
		f.add(one, -nextTwo)
		f.add(two, next, -nextTwo)
		// There is no third.
		f.add(-two, -next)
		one, two = nextOne, nextTwo
	}
	return one, two
}
