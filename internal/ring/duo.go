package ring

// A duo is two multipliers of one layout that take turns, so that the processor
// can start a product of one while the other's ends. An element is one of each,
// and the second starts at a whole vector.
type duo struct {
	layout
	halves [2]steadyMultiplier
}

func newDuo(a, b steadyMultiplier, home *Memory) *duo {
	k := take[duo](home)
	k.layout, k.halves = *a.shape(), [2]steadyMultiplier{a, b}
	k.gap = wholeVectors(k.size)
	k.size = 2 * k.gap
	return k
}

func (*duo) constantTime() {}

func (k *duo) mul(z, x, y, scratch []Word) {
	for i, half := range k.halves {
		half.mul(k.member(z, i), k.member(x, i), k.member(y, i), scratch)
	}
}

func (k *duo) sqr(z, x, scratch []Word) {
	for i, half := range k.halves {
		half.sqr(k.member(z, i), k.member(x, i), scratch)
	}
}

func (k *duo) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
