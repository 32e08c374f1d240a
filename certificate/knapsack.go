package certificate

import (
	"context"
	"errors"
	"math/big"
	"slices"
)

// checkCounts confirms that a limit has a count for each of its links, and that those are at least 1.
func checkCounts(written *Limit) error {
	if len(written.Counts) != len(written.Links) || slices.Min(written.Counts) < 1 {
		return errors.New("each link has one count, of 1 or more")
	}
	if slices.Max(written.Counts) > maxCount {
		return tooLarge("a link counts more than %d times", maxCount)
	}
	return nil
}

// mostCounted returns the highest sum of counts over items whose weights add up to at most room. It
// is -1 if room is negative. No weight or count is.
//
// This is the knapsack problem. The table has, for each total count, the least weight that has it.
func mostCounted(ctx context.Context, weights []*big.Int, counts []int64, room *big.Int) (int64, error) {
	var total int64
	for _, count := range counts {
		total += count
	}
	if cappedProduct(total, int64(len(counts))) > maxKnapsack {
		return 0, tooLarge("its links count too often")
	}
	if room.Sign() < 0 {
		return -1, nil
	}
	lightest := []*big.Int{new(big.Int)} // nil where no items within the room have that count
	for i, weight := range weights {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		before := len(lightest)
		lightest = append(lightest, make([]*big.Int, counts[i])...)
		for count := before - 1; count >= 0; count-- {
			if lightest[count] == nil {
				continue
			}
			heavier, known := new(big.Int).Add(lightest[count], weight), &lightest[count+int(counts[i])]
			if heavier.Cmp(room) <= 0 && (*known == nil || heavier.Cmp(*known) < 0) {
				*known = heavier
			}
		}
		for lightest[len(lightest)-1] == nil {
			lightest = lightest[:len(lightest)-1]
		}
	}
	return int64(len(lightest) - 1), nil
}
