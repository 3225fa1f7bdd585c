package ring

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
)

const (
	// pairLimbs is the length of each number in a pair.
	pairLimbs = asmspec.PairVectors * LaneCount / 2
	// maxPairBits is the longest modulus that a pair takes.
	maxPairBits = pairLimbs*asmspec.LimbBits - ifmaSlack
)

// A pair is the [ifma] kernel on two members, whose limbs alternate.
type pair struct {
	layout
	constants []Word
}

func newPair(moduli [][]Word, home *Memory) *pair {
	k := take[pair](home)
	k.layout = interleaved(2, pairLimbs, 0)
	k.constants = ifmaConstants(&k.layout, arith.InverseLowSecret, home, moduli...)
	return k
}

func (*pair) constantTime() {}

func (k *pair) mul(z, x, y, _ []Word) {
	const n = 2 * pairLimbs
	productPair(&z[:n][0], &x[:n][0], &y[:n][0], &k.constants[0])
}

func (k *pair) sqr(z, x, _ []Word) { k.mul(z, x, x, nil) }

func (k *pair) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
