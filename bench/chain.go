package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/mmcloughlin/addchain/alg/ensemble"
	"github.com/mmcloughlin/addchain/alg/exec"

	"github.com/binpow/binpow/chain"
)

var chainTable = table{
	name:  "chain",
	title: "Addition chains",
	caption: "Lengths for random exponents, with both searches on every core. addchain v0.4.0 runs its whole ensemble.\n" +
		"binpow has the default effort of the library, which is less than the command's ten seconds.",
	columns: []string{"Exponents", "addchain's mean", "binpow's mean", "Least gain", "addchain's seconds", "binpow's seconds"},
	measure: func(opt options) ([][]string, error) {
		var rows [][]string
		for _, c := range []struct{ bits, count int }{{24, 2}, {256, 20}} {
			if name := fmt.Sprintf("%d of %d bits", c.count, c.bits); opt.rows.MatchString(name) {
				row, err := compareChains(c.bits, c.count)
				if err != nil {
					return nil, err
				}
				rows = append(rows, append([]string{name}, row...))
			}
		}
		return rows, nil
	},
}

func compareChains(bits, count int) ([]string, error) {
	r, leastGain := fullShape(bits).source(), math.MaxInt
	var theirLength, ourLength, theirTime, ourTime float64
	for range count {
		n, start := random(r, bits), time.Now()
		theirs, err := addchainLength(n)
		between := time.Now()
		ours, ourErr := chain.Search(context.Background(), n, chain.Options{})
		if err := errors.Join(err, ourErr); err != nil {
			return nil, err
		}
		theirTime, ourTime = theirTime+between.Sub(start).Seconds(), ourTime+time.Since(between).Seconds()
		theirLength, ourLength, leastGain = theirLength+float64(theirs), ourLength+float64(ours.Len()), min(leastGain, theirs-ours.Len())
	}
	mean := func(sum float64) string { return fmt.Sprintf("%.2f", sum/float64(count)) }
	return []string{mean(theirLength), mean(ourLength), strconv.Itoa(leastGain), mean(theirTime), mean(ourTime)}, nil
}

func addchainLength(n *big.Int) (int, error) {
	least := math.MaxInt
	for _, result := range exec.NewParallel().Execute(n, ensemble.Ensemble()) {
		if result.Err != nil {
			return 0, result.Err
		}
		least = min(least, len(result.Program))
	}
	return least, nil
}
