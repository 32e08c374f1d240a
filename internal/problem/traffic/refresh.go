package traffic

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
)

// mostDrift is how far a pivot may move a tight arc off the peak before the rows are worked out afresh.
const mostDrift = 1e-11

// hasDrifted reports whether the changes of a pivot show rounding errors in the rows.
func (b *balancer) hasDrifted(in entering) bool {
	scale := 1 + math.Abs(b.peakChange)
	for _, change := range b.rateChange {
		scale = max(scale, math.Abs(change))
	}
	return slices.ContainsFunc(b.tight, func(a arc) bool {
		return in != entering{noSink, a} && math.Abs(b.capacity[a]*b.peakChange-b.loadChange[a]) > mostDrift*scale
	})
}

// refresh works out the rows and all traffic from the trees, the detours and the tight arcs alone. It
// reports false if those are no basis, which only rounding errors can bring about.
func (b *balancer) refresh() bool {
	rows := invert(b.basisMatrix())
	if rows == nil {
		return false
	}
	clear(b.load)
	for s := range sink(len(b.sinks)) {
		b.sort(s)
		b.fill(s)
	}
	onTrees := make([]float64, len(b.tight))
	for column, a := range b.tight {
		onTrees[column] = b.load[a]
	}
	b.peakRow, b.peak = rows[len(b.detours)], dot(rows[len(b.detours)], onTrees)
	for i := range b.detours {
		d := &b.detours[i]
		d.row, d.rate = rows[i], dot(rows[i], onTrees)
		for at, step := range b.cycleOf(d.sink, d.arc) {
			if b.load[step.arc] += step.sign * d.rate; at > 0 {
				b.flow[b.placeOf(d.sink, b.tail(step.arc))] += step.sign * d.rate
			}
		}
	}
	b.setGoal()
	b.steps += work.Steps(len(b.next)/4 + len(rows)*len(rows)*len(rows)/256)
	return true
}

// basisMatrix has, for each tight arc, the room that a unit of each detour, and then of the peak, gives it.
func (b *balancer) basisMatrix() [][]float64 {
	matrix := make([][]float64, len(b.tight))
	for column, a := range b.tight {
		matrix[column] = make([]float64, len(b.tight))
		matrix[column][len(b.detours)] = b.capacity[a]
	}
	for i, d := range b.detours {
		for _, step := range b.cycleOf(d.sink, d.arc) {
			if column := b.column[step.arc]; column >= 0 {
				matrix[column][i] = -step.sign
			}
		}
	}
	return matrix
}

// setGoal works out the row of the objective from the others.
func (b *balancer) setGoal() {
	b.goalRow = append(b.goalRow[:0], b.peakRow...)
	for i := 0; b.thrift > 0 && i < len(b.detours); i++ {
		length := 0.0
		for _, step := range b.cycleOf(b.detours[i].sink, b.detours[i].arc) {
			length += step.sign * float64(b.metric[step.arc])
		}
		addMultiple(b.goalRow, b.thrift*length, b.detours[i].row)
	}
}

// invert is Gauss and Jordan's method. It overwrites the matrix, and returns nil if that is singular.
func invert(matrix [][]float64) [][]float64 {
	inverse := make([][]float64, len(matrix))
	for i := range inverse {
		inverse[i] = make([]float64, len(matrix))
		inverse[i][i] = 1
	}
	for i := range matrix {
		largest := i
		for other := i; other < len(matrix); other++ {
			if math.Abs(matrix[other][i]) > math.Abs(matrix[largest][i]) {
				largest = other
			}
		}
		matrix[i], matrix[largest], inverse[i], inverse[largest] = matrix[largest], matrix[i], inverse[largest], inverse[i]
		pivot := matrix[i][i]
		if pivot == 0 {
			return nil
		}
		for column := range matrix {
			matrix[i][column] /= pivot
			inverse[i][column] /= pivot
		}
		for other := range matrix {
			if factor := matrix[other][i]; other != i && factor != 0 {
				addMultiple(matrix[other][i:], -factor, matrix[i][i:])
				addMultiple(inverse[other], -factor, inverse[i])
			}
		}
	}
	return inverse
}

func addMultiple(sum []float64, factor float64, row []float64) {
	for i, entry := range row {
		sum[i] += factor * entry
	}
}

func dot(a, b []float64) (sum float64) {
	for i, entry := range a {
		sum += entry * b[i]
	}
	return sum
}
